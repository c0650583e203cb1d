#include "engine/modules/variables.h"

#include "engine/modules/sort_name.h"

namespace lazuli {

void read_variables(const Clause& clause, const SortOrder& sorts, VariableSorts& variables,
                    Diagnostics& diagnostics) {
  Cursor cursor = clause.cursor();
  const Phrase names = cursor.take(cursor.distance_to(":"));
  for (const Token& name : names.tokens) {
    const Span span = span_of(names.file, name);
    if (name.text == ",") fail(span, "variables are separated by spaces; remove the comma");
    if (is_punctuation(name.text)) fail(span, "expected a variable's name, not " + quote(name.text));
    if (cursor.at_end() && name.text.find(':') != std::string_view::npos) {
      fail(span, quote(name.text) + " is one word; put spaces around the colon");
    }
  }
  if (names.tokens.empty()) cursor.expected("a variable's name");
  cursor.expect(":");
  const SortId sort = read_sort_or_kind(cursor, sorts);
  cursor.expect_end();
  for (const Token& name : names.tokens) {
    const SortId declared = variables.emplace(name.text, sort).first->second;
    if (declared == sort) continue;
    diagnostics.error(span_of(names.file, name), "the variable " + quote(name.text) +
                                                     " already has the sort " + quote(sorts.name(declared)) +
                                                     "; choose another name");
  }
}

}  // namespace lazuli
