// What USE writes that is no operation; ocl-spec/use.maude has the rest.
#include "ocl/types/checker.h"

namespace lazuli::ocl {

// `Undefined`, `oclUndefined(T)`, `null(T)` and `oclEmpty(Set(T))`, or null for anything else.
CorePtr Checker::use_constant(const Syntax& syntax) {
  // The model refuses the constructor of a data type.
  if (syntax.path.size() != 1 || model_.type_named(syntax)) return nullptr;
  if (syntax.text == "Undefined" && !syntax.called)
    return builder_.apply("null", {}, make_type(Type::Kind::Void));
  if (syntax.text == "oclInState" || syntax.text == "oclIsInState") {
    type_error(syntax.focus, "`" + syntax.text + "` asks a state machine, and Lazuli runs none");
  }
  if (syntax.operands.size() != 1 || (syntax.text != "oclUndefined" && syntax.text != "oclEmpty"))
    return nullptr;
  const TypePtr type = resolve_type(*syntax.operands[0]);
  if (syntax.text == "oclUndefined") return builder_.apply("null", {}, type);
  if (!type->is_collection() || type->is(Type::Kind::Collection)) {
    type_error(syntax.operands[0]->span,
               "`oclEmpty` needs a Set, Bag, Sequence or OrderedSet, as in `oclEmpty(Set(Integer))`");
  }
  return builder_.apply("collection", {builder_.kind(type->kind), builder_.apply("end")}, type);
}

// Turns a loop with several variables into one over their combinations.
void Checker::combine_variables(Loop& loop) const {
  if (loop.patterns.size() == 1) return;
  const VariablePtr source = make_variable("source", loop.source->type, loop.source->extent);
  CorePtr combinations = Builder::use(source);
  CorePtr pattern = loop.patterns[0];
  for (std::size_t i = 1; i < loop.patterns.size(); ++i) {
    combinations = builder_.apply("nestedPairs", {combinations, Builder::use(source)}, source->type);
    pattern = builder_.apply("pair", {pattern, loop.patterns[i]});
  }
  loop.source = Builder::let(source, loop.source, combinations);
  loop.patterns = {pattern};
}

}  // namespace lazuli::ocl
