#pragma once

#include <ostream>

#include "cli/open_module.h"
#include "engine/modules/catalogue.h"

namespace lazuli {

// A module or view as it was written, one declaration to a line and without its comments.
void show_definition(const Definition& definition, std::ostream& out);

// The names of all modules, or of all views.
void show_names(const Catalogue& catalogue, bool views, std::ostream& out);

// These show a module together with its imports.
void show_sorts(const SortOrder& sorts, std::ostream& out);
void show_kinds(const SortOrder& sorts, std::ostream& out);
void show_variables(const OpenModule& module, std::ostream& out);
void show_operators(const Signature& signature, Printer& printer, std::ostream& out);
void show_statements(const Module& module, bool memberships, Printer& printer, std::ostream& out);

}  // namespace lazuli
