#pragma once

#include "engine/modules/operator_reader.h"

namespace lazuli {

bool is_operator_attribute(std::string_view word);

// Reads the bracket of attributes of an operator whose arity is known. One that does not fit is reported
// and left out.
void read_operator_attributes(Cursor& cursor, const SortOrder& sorts, WrittenOperator& written,
                              Diagnostics& diagnostics);

// Reads `prec`, `gather` or `format`, if one is next. These are what a renaming may change.
bool read_syntax_attribute(Cursor& cursor, Attributes& attributes);

// Reports and removes a `gather` or `format` that does not fit the operator's name.
void drop_unfit_syntax(OperatorDeclaration& declaration, Diagnostics& diagnostics);

// The attributes that overloaded declarations must share, as they are written.
std::string describe_semantics(const Attributes& attributes);

}  // namespace lazuli
