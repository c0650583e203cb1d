#include "ocl/check/violations_query.h"

#include "ocl/check/constraint.h"
#include "ocl/syntax/parser.h"

namespace lazuli::ocl {
namespace {

CorePtr check_text(const ModelScope& scope, Checker& checker, const std::string& text) {
  return checker.check(*scope.parse(whole(std::make_shared<SourceFile>("<check>", text))));
}

VariablePtr new_name(Checker& checker, const std::string& name, const TypePtr& type) {
  VariablePtr variable = make_variable(name, type);
  checker.bind(name, variable);
  return variable;
}

CorePtr call_of(const Query& query, std::vector<CorePtr> arguments = {}) {
  return std::make_shared<Core>(Core{
      .symbol = query.symbol, .children = std::move(arguments), .type = query.type, .extent = query.extent});
}

Query compile_row(const Binding& binding, Program& program, const model::Constraint& invariant,
                  Diagnostics& warnings) {
  const CompiledConstraint compiled = compile_invariant(binding, program, invariant, warnings);
  const ModelScope scope = ModelScope::of_class(binding, invariant.context);
  return scope.compile(program, {}, invariant.span, warnings, [&](Checker& checker) {
    const CorePtr all = checker.check(*instances_of(binding.metamodel, invariant.context, invariant.span));
    const VariablePtr objects = new_name(checker, "objects", all->type);
    const VariablePtr verdict = new_name(checker, "verdict", make_type(Type::Kind::Boolean));
    const CorePtr selection =
        check_text(scope, checker,
                   "objects->select(each | if verdict.oclIsUndefined() then true else not verdict endif)");
    std::vector<CorePtr>& body = selection->children.back()->children;
    std::vector<CorePtr> arguments;
    while (arguments.size() < compiled.arity) arguments.push_back(Builder::use(body.front()->variable));
    body.back() = Builder::let(verdict, call_of(compiled.probe.query, arguments), body.back());

    const VariablePtr failing = new_name(checker, "failing", all->type);
    const VariablePtr name = new_name(checker, "name", make_type(Type::Kind::String));
    const std::string violations = invariant.existential
                                       ? "if failing->size() < objects->size() then Set{} else failing endif"
                                       : "failing";
    const CorePtr row =
        check_text(scope, checker, "Tuple{invariant = name, violations = " + violations + "}");
    const CorePtr title = binding.builder().string(binding.metamodel.classifiers[invariant.context].name +
                                                   "::" + invariant.name);
    return Builder::let(objects, all, Builder::let(failing, selection, Builder::let(name, title, row)));
  });
}

}  // namespace

Query compile_violations(const Binding& binding, Program& program, Diagnostics& warnings) {
  const auto rows = std::make_shared<Core>(Core{.form = Core::Form::Items, .extent = Extent::Unknown});
  for (const model::Constraint& invariant : binding.metamodel.invariants)
    rows->children.push_back(call_of(compile_row(binding, program, invariant, warnings)));
  const Builder& builder = binding.builder();
  return ModelScope(binding).compile(program, {}, {}, warnings, [&](Checker& /*checker*/) {
    return builder.apply("collection", {builder.kind(Type::Kind::Sequence), rows},
                         make_type(Type::Kind::Sequence, {make_type(Type::Kind::Any)}));
  });
}

}  // namespace lazuli::ocl
