#pragma once

#include "engine/modules/cursor.h"
#include "engine/modules/library.h"
#include "engine/syntax/printer.h"

namespace lazuli {

// What the `set` command changes.
struct Settings {
  bool show_command = true;
  bool show_stats = true;
  bool show_timing = true;
  bool show_hints = false;  // Of why a result is stuck.
  bool profile = false;
  bool trace = false;
  bool trace_brief = false;
  bool trace_builtins = true;
  bool trace_conditions = true;
  bool colour = false;  // Of standard output.
  PrintOptions print;
};

// Carries out what follows `set`.
void change_setting(Cursor cursor, Settings& settings, Library& library, Diagnostics& diagnostics);

}  // namespace lazuli
