#include "strategies/compiler/reduction_compiler.h"

#include "strategies/compiler/primitive_compiler.h"
#include "strategies/compiler/services.h"

namespace lazuli {

ReductionCompiler::ReductionCompiler(ExpressionCompiler& expressions, SymbolId symbol)
    : expressions_(expressions),
      program_(expressions.program()),
      store_(program_.store()),
      emitter_(expressions.emitter()),
      symbol_(symbol),
      traits_(store_.traits(symbol)),
      operator_(program_.operator_of(symbol)) {
  if (comes_whole()) {
    whole_ = emitter_.add_argument(expressions.any_result(symbol, false));
    newcomer_ = emitter_.add_argument({});
    arguments_ = {whole_, newcomer_};
    return;
  }
  const std::vector<KindId>& domain = store_.signature().symbol(symbol).domain;
  for (int index = 0; index < std::ssize(domain); ++index) {
    arguments_.push_back(emitter_.add_argument(
        expressions.any_of_kind(domain[index], operator_.strategy.reduces_first(index))));
  }
  if (traits_.theory == Theory::Iterated) arguments_.push_back(emitter_.add_argument({}));
}

void ReductionCompiler::compile_memoised() {
  const Operand key = comes_whole() ? whole_ : expressions_.apply_axioms(symbol_, arguments_);
  const Facts result = expressions_.any_result(symbol_, true);
  const Label is_new = emitter_.new_label();
  const Operand known = emitter_.serve(services::recall(program_), {key}, result, is_new);
  expressions_.count_builtin();
  emitter_.return_value(known);
  emitter_.place(is_new);
  const Operand normal_form = expressions_.call(symbol_, Role::Unmemoised, arguments_);
  emitter_.return_value(emitter_.serve(services::memorise(program_), {key, normal_form}, result));
}

void ReductionCompiler::compile() {
  const std::vector<Strategy::Stage>& stages = operator_.strategy.stages;
  for (std::size_t stage = 0; stage < stages.size() && emitter_.is_reachable(); ++stage) {
    if (stage > 0) reduce_arguments(stages[stage]);
    if (traits_.is_rope()) leave_if_collapsed();
    if (stage == 0 && operator_.primitive != Primitive::If) settle_lazy_arguments();
    if (traits_.theory == Theory::Binary || traits_.theory == Theory::Iterated) apply_axioms();
    try_builtin(stage == 0);
    if (stage > 0 || operator_.primitive != Primitive::If) try_equations(stage + 1 == stages.size());
  }
  if (!emitter_.is_reachable()) return;
  const Label stuck = emitter_.new_label();
  emitter_.jump(stuck);
  emitter_.cold(stuck, [&] { return_stuck(); });
}

// Memberships apply even where equations do not, and the sorts that they give decide what matches.
void ReductionCompiler::settle_lazy_arguments() {
  if (!store_.statements().has_memberships() || traits_.theory == Theory::Data) return;
  if (traits_.is_rope()) {
    if (!operator_.strategy.reduces_first(0))
      whole_ = expressions_.call(symbol_, Role::SettleLeaves, {whole_});
    return;
  }
  for (int index = 0; index < store_.signature().symbol(symbol_).arity(); ++index) {
    if (!operator_.strategy.reduces_first(index)) arguments_[index] = expressions_.settle(arguments_[index]);
  }
}

void ReductionCompiler::reduce_arguments(const Strategy::Stage& stage) {
  if (traits_.is_rope()) {
    whole_ = expressions_.call(symbol_, Role::ReduceLeaves, {whole_});
    return;
  }
  for (int index : stage) arguments_[index] = expressions_.force(arguments_[index]);
}

void ReductionCompiler::apply_axioms() {
  whole_ = expressions_.apply_axioms(symbol_, arguments_);
  const Label collapsed = emitter_.new_label();
  if (traits_.theory == Theory::Binary) {
    for (Operand argument : arguments_) emitter_.branch(Opcode::JumpIfSame, whole_, argument, collapsed);
  }
  emitter_.expect_symbol(whole_, symbol_, collapsed);
  emitter_.cold(collapsed, [&] { emitter_.return_value(expressions_.force(whole_, true)); });
}

void ReductionCompiler::leave_if_collapsed() {
  const Label is_normal = emitter_.new_label();
  const Label collapsed = emitter_.new_label();
  emitter_.expect_flag(whole_, Node::suspended, is_normal);
  emitter_.expect_symbol(whole_, symbol_, collapsed);
  emitter_.cold(is_normal, [&] { emitter_.return_value(expressions_.settle(whole_, true)); });
  emitter_.cold(collapsed, [&] { emitter_.return_value(expressions_.force(whole_, true)); });
}

void ReductionCompiler::try_builtin(bool is_first_stage) {
  const Label declined = emitter_.new_label();
  auto give = [&](Operand result) {
    emitter_.emit({.opcode = Opcode::Count, .number = symbol_});
    emitter_.return_value(expressions_.force(result, true));
  };
  if (operator_.primitive == Primitive::If && is_first_stage) {
    const Label if_false = emitter_.new_label();
    PrimitiveCompiler(expressions_).decide_value(arguments_[0], {if_false, declined, Operand()});
    give(arguments_[1]);
    emitter_.place(if_false);
    give(arguments_[2]);
  } else if (operator_.primitive > Primitive::If && operator_.primitive <= Primitive::SortTest) {
    emitter_.return_value(PrimitiveCompiler(expressions_).compute_test(symbol_, arguments_));
  } else if (program_.builtin_of(symbol_).exists()) {
    const Facts result = expressions_.any_result(symbol_, false);
    give(traits_.is_rope()
             ? emitter_.serve(services::fold(program_, symbol_), {whole_}, result, declined)
             : emitter_.serve(services::builtin(program_, symbol_), arguments_, result, declined));
  }
  emitter_.place(declined);
}

void ReductionCompiler::try_equations(bool is_last_stage) {
  if (!emitter_.is_reachable()) return;
  std::vector<Row> rows;
  for (std::uint32_t number : operator_.equations) {
    const Rule& rule = program_.rules()[number];
    if (rule.statement->otherwise && !is_last_stage) continue;
    Row& row = rows.emplace_back(rule);
    if (traits_.theory == Theory::Free && rule.left.symbol == symbol_) {
      for (std::size_t i = 0; i < arguments_.size(); ++i)
        row.pending.push_back({arguments_[i], &rule.left.arguments[i]});
      continue;
    }
    if (!whole_.is_register()) whole_ = expressions_.apply_axioms(symbol_, arguments_);
    row.pending.push_back({whole_, &rule.left});
    row.extends = rule.extends_under(symbol_);
    row.newcomer = newcomer_;
  }
  const Label none_applies = emitter_.new_label();
  RuleCompiler(expressions_, [&](const Row& row) { conclude(row); }).dispatch(std::move(rows), none_applies);
  emitter_.place(none_applies);
  if (traits_.theory == Theory::Free) whole_ = Operand();
}

void ReductionCompiler::conclude(const Row& row) {
  const Term right = RuleCompiler::rewrite(expressions_, row, symbol_);
  if (!row.extends) return emitter_.return_value(expressions_.reduce(right, true));

  const Label has_rest = emitter_.new_label();
  emitter_.branch(Opcode::JumpUnlessSame, row.before, Operand(), has_rest);
  emitter_.branch(Opcode::JumpUnlessSame, row.after, Operand(), has_rest);
  emitter_.return_value(expressions_.reduce(right, true));
  emitter_.place(has_rest);
  const SymbolId top = row.rule->left.symbol;
  const bool is_eager = program_.operator_of(top).strategy.reduces_first(0);
  const Operand part = is_eager ? expressions_.reduce(right) : expressions_.suspend(right);
  if (!emitter_.is_reachable()) return;
  if (row.rule->left.theory == Theory::Iterated) {
    return emitter_.return_value(expressions_.call(top, Role::Reduce, {part, row.before}, true));
  }
  emitter_.return_value(expressions_.apply_associative(top, {row.before, part, row.after}, true));
}

void ReductionCompiler::return_stuck() {
  const Operand normal_form = whole_.is_register() ? emitter_.serve(services::mark_normal(), {whole_},
                                                                    expressions_.any_result(symbol_, true))
                                                   : expressions_.build(symbol_, arguments_, true);
  emitter_.return_value(expressions_.settle(normal_form, true));
}

}  // namespace lazuli
