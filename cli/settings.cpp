#include "cli/settings.h"

#include "engine/modules/catalogue.h"
#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"

namespace lazuli {
namespace {

constexpr std::string_view import_modes[] = {"include", "protect", "extend"};

// The first words of Maude's other settings, none of which changes a result.
constexpr std::string_view harmless_families[] = {"show",    "print",   "trace", "break",
                                                  "verbose", "profile", "clear", "oo"};

// Those among them that look like misspellings of ours.
constexpr std::string_view harmless_settings[] = {"print flat", "print rat", "show gc"};

}  // namespace

void change_setting(Cursor cursor, Settings& settings, Library& library, Diagnostics& diagnostics) {
  const std::size_t length = cursor.rest().tokens.size();
  const std::string_view value = length < 2 ? "" : cursor.peek(length - 1);
  if (value != "on" && value != "off")
    fail(cursor.span(), "expected a setting and then 'on' or 'off', as in 'set show timing off .'");
  const Phrase words = cursor.take(length - 1);
  const std::string name = text_of(words.tokens);
  const std::string_view family = words.tokens.front().text;

  const std::map<std::string, bool*> switches = {{"show command", &settings.show_command},
                                                 {"show stats", &settings.show_stats},
                                                 {"show timing", &settings.show_timing},
                                                 {"show hints", &settings.show_hints},
                                                 {"profile", &settings.profile},
                                                 {"trace", &settings.trace},
                                                 {"trace brief", &settings.trace_brief},
                                                 {"trace builtin", &settings.trace_builtins},
                                                 {"trace condition", &settings.trace_conditions},
                                                 {"print mixfix", &settings.print.mixfix},
                                                 {"print format", &settings.print.format},
                                                 {"print with parentheses", &settings.print.with_parentheses},
                                                 {"print with parens", &settings.print.with_parentheses}};
  if (const auto found = switches.find(name); found != switches.end()) {
    *found->second = value == "on";
    return;
  }
  if (keywords::has(import_modes, family) && words.tokens.size() == 2) {
    const std::string module(words.tokens.back().text);
    if (value == "on") library.catalogue().require({false, module}, span_of(words.file, words.tokens.back()));
    library.set_automatic_import(module, value == "on");
    return;
  }
  std::vector<std::string> names;
  names.reserve(switches.size());
  for (const auto& entry : switches) names.push_back(entry.first);
  const std::string hint = keywords::has(harmless_settings, name) ? "" : suggestion(name, names);
  if (!keywords::has(harmless_families, family))
    fail(span_of(words), "unknown setting " + quote(name) + hint);
  diagnostics.add({Severity::Note, span_of(words), quote("set " + name) + " has no effect in Lazuli" + hint});
}

}  // namespace lazuli
