// From expressions to terms.

#include <absl/container/inlined_vector.h>

#include <cstdlib>

#include "engine/store/integers.h"
#include "engine/store/store.h"

namespace lazuli {

Term Store::build_literal(const Expression& expression, Expression::Index node) {
  const std::string& text = expression.text(node);
  switch (expression.symbol(node)) {
    case integer_symbol: return as_integer(*this, parse_count(*this, text));
    case float_symbol: return floating(std::strtod(text.c_str(), nullptr));
    case string_symbol: return string(text);
    case quoted_id_symbol: return quoted_id(text);
    default: return Term::handle(std::strtoull(text.c_str(), nullptr, 10));
  }
}

Term Store::build(const Expression& expression) {
  return build(expression, [&](const std::string& name, SortId sort) { return variable(name, sort); });
}

Term Store::build(const Expression& expression, VariableValues values) {
  absl::InlinedVector<Term, 64> terms(expression.size());
  absl::InlinedVector<Term, 64> arguments;
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    if (expression.is_variable(node)) {
      terms[node] = values(expression.text(node), expression.variable_sort(node));
    } else if (expression.is_application(node)) {
      arguments.clear();
      for (Expression::Index argument : expression.arguments(node)) arguments.push_back(terms[argument]);
      terms[node] = apply(expression.symbol(node), arguments);
    } else {
      terms[node] = build_literal(expression, node);
    }
  }
  return terms.back();
}

}  // namespace lazuli
