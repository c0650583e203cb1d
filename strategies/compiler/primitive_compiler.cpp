#include "strategies/compiler/primitive_compiler.h"

namespace lazuli {
namespace {

bool is_connective(Primitive primitive) {
  return primitive >= Primitive::And && primitive <= Primitive::Implies;
}
bool is_arithmetic(Primitive primitive) {
  return primitive >= Primitive::Successor && primitive < Primitive::Less;
}
bool is_test(Primitive primitive) { return primitive > Primitive::If && !is_arithmetic(primitive); }

bool truth_of(Primitive connective, bool left, bool right) {
  switch (connective) {
    case Primitive::And: return left && right;
    case Primitive::Or: return left || right;
    case Primitive::Xor: return left != right;
    case Primitive::Implies: return !left || right;
    default: return !left;
  }
}

Operand small(std::int64_t value) { return Operand::constant(Term::small(value)); }

}  // namespace

Primitive PrimitiveCompiler::inline_primitive(SymbolId symbol) {
  if (symbol < first_operator) return Primitive::None;
  const Operator& known = program_.operator_of(symbol);
  if (known.primitive >= Primitive::Successor && store_.boxes_integers()) return Primitive::None;
  const bool is_eager =
      std::ssize(known.strategy.stages.front()) == store_.signature().symbol(symbol).arity();
  return is_eager || known.primitive == Primitive::SortTest ? known.primitive : Primitive::None;
}

Operand PrimitiveCompiler::apply(SymbolId symbol, std::vector<Operand> arguments, bool is_tail) {
  const Primitive primitive = inline_primitive(symbol);
  if (!is_test(primitive) && !is_arithmetic(primitive))
    return expressions_.apply(symbol, std::move(arguments), is_tail);
  Join join(emitter_, is_tail);
  const Label slow = emitter_.new_label();
  if (is_arithmetic(primitive)) {
    const Operand result = calculate(primitive, arguments, slow);
    if (primitive != Primitive::Successor) expressions_.count_builtin();
    join.arrive(result);
  } else {
    test_into(join, symbol, arguments, slow);
  }
  emitter_.cold(slow, [&] { join.arrive(expressions_.apply(symbol, arguments, is_tail)); });
  return join.close();
}

Operand PrimitiveCompiler::compute_test(SymbolId symbol, std::span<const Operand> arguments) {
  Join join(emitter_, false);
  test_into(join, symbol, arguments, no_jump);
  return join.close();
}

void PrimitiveCompiler::test_into(Join& join, SymbolId symbol, std::span<const Operand> arguments,
                                  Label slow) {
  const Label if_false = emitter_.new_label();
  test(symbol, arguments, if_false, slow);
  join.arrive(expressions_.reduce(store_.intern(store_.boolean(true))));
  emitter_.place(if_false);
  join.arrive(expressions_.reduce(store_.intern(store_.boolean(false))));
}

void PrimitiveCompiler::test(SymbolId symbol, std::span<const Operand> arguments, Label if_false,
                             Label slow) {
  const Primitive primitive = program_.operator_of(symbol).primitive;
  if (is_connective(primitive)) return connect(primitive, arguments, if_false, slow);
  if (primitive >= Primitive::Less) {
    for (Operand argument : arguments) emitter_.expect_small(argument, slow);
  }
  expressions_.count_builtin();
  if (primitive == Primitive::SortTest) {
    const SortId sort = store_.signature().symbol(symbol).attributes.tested_sort;
    return emitter_.expect_sort(expressions_.settle(arguments[0]), sort, if_false);
  }
  const Operand left = arguments[0];
  const Operand right = arguments[1];
  switch (primitive) {
    case Primitive::Equal: return emitter_.expect_equal(left, right, if_false);
    case Primitive::Less: return emitter_.branch(Opcode::JumpUnlessLess, left, right, if_false);
    case Primitive::LessEqual: return emitter_.branch(Opcode::JumpUnlessLessEqual, left, right, if_false);
    case Primitive::Greater: return emitter_.branch(Opcode::JumpUnlessLess, right, left, if_false);
    case Primitive::GreaterEqual: return emitter_.branch(Opcode::JumpUnlessLessEqual, right, left, if_false);
    default: break;
  }
  const Label differs = emitter_.new_label();
  emitter_.expect_equal(left, right, differs);
  emitter_.jump(if_false);
  emitter_.place(differs);
}

void PrimitiveCompiler::connect(Primitive connective, std::span<const Operand> arguments, Label if_false,
                                Label slow) {
  const DataSyntax& data = store_.signature().data();
  const std::array<Label, 2> outcome = {emitter_.new_label(), emitter_.new_label()};
  auto split = [&](Operand value, Label on_false, Label on_true) {
    emitter_.switch_on(value, {{data.false_symbol, on_false}, {data.true_symbol, on_true}}, slow);
  };
  auto outcome_of = [&](bool left, bool right) { return outcome[truth_of(connective, left, right) ? 1 : 0]; };
  if (arguments.size() == 1) {
    split(arguments[0], outcome_of(false, false), outcome_of(true, true));
  } else {
    const std::array<Label, 2> left = {emitter_.new_label(), emitter_.new_label()};
    split(arguments[0], left[0], left[1]);
    for (bool value : {false, true}) {
      emitter_.place(left[value ? 1 : 0]);
      split(arguments[1], outcome_of(value, false), outcome_of(value, true));
    }
  }
  emitter_.place(outcome[0]);
  expressions_.count_builtin();
  emitter_.jump(if_false);
  emitter_.place(outcome[1]);
  expressions_.count_builtin();
}

Operand PrimitiveCompiler::arithmetic(Opcode opcode, Operand left, Operand right, Label slow) {
  return emitter_.emit_value({.opcode = opcode, .jump = slow, .a = left, .b = right},
                             {program_.sorts().of_integers(), true, true});
}

Operand PrimitiveCompiler::select(Operand left, Operand right, Operand if_less, Operand otherwise) {
  Join join(emitter_, false);
  const Label not_less = emitter_.new_label();
  emitter_.branch(Opcode::JumpUnlessLess, left, right, not_less);
  join.arrive(if_less);
  emitter_.place(not_less);
  join.arrive(otherwise);
  return join.close();
}

Operand PrimitiveCompiler::calculate(Primitive primitive, std::span<const Operand> arguments, Label slow) {
  for (Operand argument : arguments) emitter_.expect_small(argument, slow);
  const Operand left = arguments.front();
  const Operand right = arguments.back();
  auto expect_natural = [&](Operand value) {
    emitter_.branch(Opcode::JumpUnlessLessEqual, small(0), value, slow);
  };
  auto magnitude = [&](Operand value) {
    return select(value, small(0), arithmetic(Opcode::Subtract, small(0), value, slow), value);
  };
  switch (primitive) {
    case Primitive::Successor: expect_natural(left); return arithmetic(Opcode::Add, left, right, slow);
    case Primitive::Add: return arithmetic(Opcode::Add, left, right, slow);
    case Primitive::Negate: return arithmetic(Opcode::Subtract, small(0), left, slow);
    case Primitive::Subtract: return arithmetic(Opcode::Subtract, left, right, slow);
    case Primitive::Multiply: return arithmetic(Opcode::Multiply, left, right, slow);
    case Primitive::Quotient: return arithmetic(Opcode::Quotient, left, right, slow);
    case Primitive::Remainder: return arithmetic(Opcode::Remainder, left, right, slow);
    case Primitive::Minimum: return select(left, right, left, right);
    case Primitive::Maximum: return select(left, right, right, left);
    case Primitive::Absolute: return magnitude(left);
    default:
      expect_natural(left);
      expect_natural(right);
      return magnitude(arithmetic(Opcode::Subtract, left, right, slow));
  }
}

void PrimitiveCompiler::decide_value(Operand value, const Outcomes& outcomes) {
  if (!emitter_.is_reachable()) return;
  const DataSyntax& data = store_.signature().data();
  const Label if_true = emitter_.new_label();
  const Label neither = emitter_.new_label();
  emitter_.switch_on(value, {{data.true_symbol, if_true}, {data.false_symbol, outcomes.if_false}}, neither);
  emitter_.cold(neither, [&] {
    if (outcomes.stuck_value.is_register()) emitter_.assign(outcomes.stuck_value, value);
    emitter_.jump(outcomes.if_stuck);
  });
  emitter_.place(if_true);
}

void PrimitiveCompiler::decide(Term term, const Outcomes& outcomes) {
  if (!emitter_.is_reachable()) return;
  const Primitive primitive = inline_primitive(term.symbol());
  const std::vector<Term> terms = expressions_.arguments_of(term);
  const bool is_known = emitter_.knowledge().normal_forms.contains(term);
  if (!is_test(primitive) || primitive == Primitive::SortTest || terms.size() > 2 || is_known) {
    return decide_value(expressions_.reduce(term), outcomes);
  }
  std::vector<Operand> arguments;
  arguments.reserve(terms.size());
  for (int index = 0; index < std::ssize(terms); ++index) {
    const ExpressionCompiler::Pending later(expressions_, std::span(terms).subspan(index + 1));
    arguments.push_back(expressions_.reduce(terms[index]));
  }
  if (!emitter_.is_reachable()) return;
  const Label slow = emitter_.new_label();
  const Label if_true = emitter_.new_label();
  test(term.symbol(), arguments, outcomes.if_false, slow);
  emitter_.cold(slow, [&] {
    decide_value(expressions_.apply(term.symbol(), arguments, false), outcomes);
    emitter_.jump(if_true);
  });
  emitter_.place(if_true);
}

Operand PrimitiveCompiler::choose(Term term, bool is_tail) {
  if (!is_tail) expressions_.share_before_branching(term.node()->arguments().subspan(1), term.argument(0));
  Join join(emitter_, is_tail);
  const Outcomes outcomes = {emitter_.new_label(), emitter_.new_label(), emitter_.new_register()};
  {
    const ExpressionCompiler::Pending arms(expressions_, term.node()->arguments(), 0);
    decide(term.argument(0), outcomes);
  }
  expressions_.count_builtin();
  join.arrive(expressions_.reduce(term.argument(1), is_tail));
  emitter_.place(outcomes.if_false);
  expressions_.count_builtin();
  join.arrive(expressions_.reduce(term.argument(2), is_tail));
  emitter_.cold(outcomes.if_stuck, [&] {
    std::vector<Operand> arguments = {outcomes.stuck_value};
    for (int arm : {1, 2}) arguments.push_back(expressions_.suspend(term.argument(arm)));
    join.arrive(expressions_.call(term.symbol(), Role::Reduce, arguments, is_tail));
  });
  return join.close();
}

}  // namespace lazuli
