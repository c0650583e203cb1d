#include "ocl/evaluate/stuck_calls.h"

#include <algorithm>
#include <set>

#include "ocl/syntax/refusal.h"

namespace lazuli::ocl {
namespace {

constexpr const char* mark = "refuses a stuck call";

Statement last_equation(SymbolId function, const Declaration& declaration, SymbolId stuck) {
  Statement equation{.metadata = mark, .otherwise = true, .span = declaration.span};
  std::vector<Expression::Index> arguments;
  arguments.reserve(declaration.domain.size());
  for (const SortId sort : declaration.domain)
    arguments.push_back(equation.left.add_variable("X" + std::to_string(arguments.size()), sort));
  equation.left.add_application(function, arguments);
  const Expression::Index number = equation.right.add_literal(integer_symbol, std::to_string(function));
  equation.right.add_application(stuck, {&number, 1});
  return equation;
}

}  // namespace

void refuse_stuck_calls(Module& module, const std::vector<SourcePtr>& extensions) {
  const Signature& signature = module.signature;
  const Builder library(signature);
  std::set<SymbolId> defined;
  for (const auto& statement : module.statements) {
    if (!statement->is_membership()) defined.insert(statement->left.symbol(statement->left.root()));
  }
  for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
    const Symbol& symbol = signature.symbol(id);
    const auto is_own_function = [&](const Declaration& each) {
      return !each.constructor && std::ranges::count(extensions, each.span.file) > 0;
    };
    if (symbol.attributes.has_axioms() || !std::ranges::all_of(symbol.declarations, is_own_function))
      continue;
    for (const Declaration& declaration : symbol.declarations) {
      const std::string& range = signature.sorts().name(declaration.range);
      const bool is_function = defined.contains(id) || declaration.metadata.starts_with("ocl ");
      if (!is_function || (range != "Value" && range != "Stream")) continue;
      module.statements.push_back(
          std::make_shared<Statement>(last_equation(id, declaration, library.symbol("stuck" + range, 1))));
    }
  }
}

Program keeping_stuck_calls(Program program) {
  for (std::size_t index = 0; index < program.module().statements.size(); ++index) {
    if (program.module().statements[index]->metadata == mark) program.disable(index);
  }
  return program;
}

void add_stuck_builtin(BuiltinTable& table) {
  table.add("ocl.stuck", [](Store& store, SymbolId, std::span<const Term> arguments) -> Term {
    const std::int64_t id = store.to_int64(arguments[0]).value_or(0);
    if (id < first_operator || id >= store.signature().symbol_count()) return {};
    const Symbol& function = store.signature().symbol(static_cast<SymbolId>(id));
    type_error(function.declarations[0].span,
               "evaluation is stuck: no equation applies to a call of `" + function.name + "`");
  });
}

}  // namespace lazuli::ocl
