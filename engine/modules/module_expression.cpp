#include "engine/modules/module_expression.h"

#include <algorithm>

#include "engine/modules/renaming.h"

namespace lazuli {
namespace {

void require_instantiated(const Presentation& module, const Span& span) {
  if (module.parameters.empty()) return;
  const Parameter& first = module.parameters.front();
  fail(span, quote(module.name) + " has the parameter " + quote(first.name + " :: " + first.theory->name) +
                 "; give it a view, as in " +
                 quote(module.name + (module.parameters.size() == 1 ? "{View}" : "{View, ...}")));
}

void check_depth(const Cursor& cursor, int depth) {
  if (depth > max_name_nesting) {
    fail(cursor.span(), "a module expression can nest at most " + std::to_string(max_name_nesting) + " deep");
  }
}

}  // namespace

void Scope::read_parameters(Cursor& cursor) {
  if (!cursor.accept("{")) return;
  do {
    const Span span = cursor.span();
    const std::string name = cursor.name("a parameter, as in 'X :: TRIV'");
    if (std::ranges::find(parameters_, name, &Parameter::name) != parameters_.end()) {
      fail(span, "there are two parameters named " + quote(name) + "; rename one");
    }
    cursor.expect("::");
    parameters_.push_back(make_parameter(name, read_theory(cursor)));
  } while (cursor.accept(","));
  cursor.expect("}");
}

std::shared_ptr<const Presentation> Scope::read_module(Cursor& cursor) {
  const Span start = cursor.span();
  std::shared_ptr<const Presentation> module = read_sum(cursor, 0);
  require_instantiated(*module, cursor.span_from(start));
  return module;
}

std::shared_ptr<const Presentation> Scope::read_theory(Cursor& cursor) {
  const Span start = cursor.span();
  std::shared_ptr<const Presentation> theory = read_module(cursor);
  if (!theory->is_theory) {
    fail(cursor.span_from(start),
         quote(theory->name) + " is a module, but a theory ('fth') such as TRIV is needed here");
  }
  return theory;
}

std::shared_ptr<const Presentation> Scope::read_sum(Cursor& cursor, int depth) {
  check_depth(cursor, depth);
  Span start = cursor.span();
  std::shared_ptr<const Presentation> summand = read_summand(cursor, depth);
  if (cursor.peek() != "+") return summand;
  std::vector<std::shared_ptr<const Presentation>> summands;
  while (true) {
    require_instantiated(*summand, cursor.span_from(start));
    summands.push_back(summand);
    if (!cursor.accept("+")) break;
    start = cursor.span();
    summand = read_summand(cursor, depth);
  }
  // A + B and B + A are one module.
  std::ranges::stable_sort(summands, {}, [](const auto& each) { return each->name; });
  auto sum = std::make_shared<Presentation>();
  for (const auto& each : summands) {
    sum->name += (sum->name.empty() ? "" : " + ") + each->name;
    sum->is_theory |= each->is_theory;
    append_new(sum->blocks, each->blocks);
  }
  return sum;
}

std::shared_ptr<const Presentation> Scope::read_summand(Cursor& cursor, int depth) {
  const Span start = cursor.span();
  std::shared_ptr<const Presentation> module;
  if (cursor.accept("(")) {
    module = read_sum(cursor, depth + 1);
    cursor.expect(")");
  } else {
    module = resolver_.presentation(cursor.name("a module's name"), start);
  }
  while (true) {
    if (cursor.accept("*")) {
      module = std::make_shared<Presentation>(rename(*module, cursor, diagnostics_));
    } else if (cursor.peek() == "{") {
      const std::vector<Argument> arguments = read_arguments(cursor, depth + 1);
      module = std::make_shared<Presentation>(instantiate(*module, arguments, cursor.span_from(start)));
    } else {
      return module;
    }
  }
}

std::vector<Argument> Scope::read_arguments(Cursor& cursor, int depth) {
  check_depth(cursor, depth);
  std::vector<Argument> arguments;
  cursor.expect("{");
  do {
    arguments.push_back(read_argument(cursor, depth));
  } while (cursor.accept(","));
  cursor.expect("}");
  return arguments;
}

Argument Scope::read_argument(Cursor& cursor, int depth) {
  const Span start = cursor.span();
  const std::string name = cursor.name("a view or a parameter");
  const auto parameter = std::ranges::find(parameters_, name, &Parameter::name);
  if (parameter != parameters_.end()) return {nullptr, &*parameter, true, start};
  Argument argument{resolver_.view(name, start)};
  while (cursor.peek() == "{") {
    const std::vector<Argument> inner = read_arguments(cursor, depth + 1);
    argument.mentions_parameter |= std::ranges::any_of(inner, &Argument::mentions_parameter);
    argument.view = std::make_shared<View>(instantiate(*argument.view, inner, cursor.span_from(start)));
  }
  argument.span = cursor.span_from(start);
  return argument;
}

}  // namespace lazuli
