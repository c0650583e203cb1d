#include "strategies/compiler/procedure_compiler.h"

#include "engine/store/rope_view.h"
#include "strategies/compiler/fusion.h"
#include "strategies/compiler/primitive_compiler.h"
#include "strategies/compiler/reduction_compiler.h"
#include "strategies/compiler/services.h"

namespace lazuli {
namespace {

// The procedures that take one node of a symbol: forcing it and settling it.
class NodeCompiler {
 public:
  NodeCompiler(ExpressionCompiler& expressions, SymbolId symbol)
      : expressions_(expressions),
        program_(expressions.program()),
        store_(program_.store()),
        emitter_(expressions.emitter()),
        symbol_(symbol),
        traits_(store_.traits(symbol)),
        node_(emitter_.add_argument(expressions.any_result(symbol, false))) {}

  void compile_force() {
    if (traits_.theory == Theory::Data) {
      expressions_.call(symbol_, Role::Reduce, {node_, Operand()}, true);
      return;
    }
    const Label is_unknown = emitter_.new_label();
    const Operand known = expressions_.load(node_, traits_.width, {});
    emitter_.branch(Opcode::JumpIfSame, known, Operand(), is_unknown);
    emitter_.return_value(known);
    emitter_.place(is_unknown);

    const Operand weak = emitter_.emit_value({.opcode = Opcode::Weaken, .a = node_}, {});
    const Operand normal_form = traits_.is_rope() ? reduce_rope() : reduce_plain();
    emitter_.emit({.opcode = Opcode::Update,
                   .number = static_cast<std::uint32_t>(traits_.width),
                   .a = weak,
                   .b = normal_form});
    emitter_.return_value(normal_form);
  }

  void compile_reduce_leaves() {
    const Label is_done = emitter_.new_label();
    emitter_.expect_flag(node_, Node::suspended, is_done);
    emitter_.expect_symbol(node_, symbol_, is_done);
    const Operand right_side = side(rope::right_field);
    const Operand left = expressions_.call(symbol_, Role::ReduceLeaves, {side(rope::left_field)});
    const Operand right = expressions_.call(symbol_, Role::ReduceLeaves, {right_side});
    emitter_.return_value(emitter_.serve(services::combine(program_, symbol_), {left, right}, {}));
    emitter_.place(is_done);
    emitter_.return_value(expressions_.force(node_, true));
  }

  void compile_settle_leaves() {
    const Label is_done = emitter_.new_label();
    emitter_.expect_flag(node_, Node::unsettled, is_done);
    emitter_.expect_symbol(node_, symbol_, is_done);
    settle_arguments();
    emitter_.return_value(emitter_.serve(services::refresh_sort(program_, false), {node_}, {}));
    emitter_.place(is_done);
    emitter_.return_value(expressions_.settle(node_, true));
  }

  void compile_settle() {
    settle_arguments();
    emitter_.serve(services::refresh_sort(program_, true), {node_}, {});
    // A lower sort may let another membership match, so each success starts again.
    const Label again = emitter_.new_label();
    emitter_.place(again);
    auto conclude = [&](const Row& row) {
      RuleCompiler::rewrite(expressions_, row, symbol_);
      emitter_.serve(services::lower_sort(row.rule->statement->sort), {node_}, {});
      emitter_.jump(again);
    };
    for (std::uint32_t number : store_.statements().memberships(symbol_)) {
      Row row(program_.rules()[number]);
      row.pending.push_back({node_, &row.rule->left});
      const Label next = emitter_.new_label();
      emitter_.serve(services::is_above(program_, row.rule->statement->sort), {node_}, {}, next);
      RuleCompiler(expressions_, conclude).dispatch({row}, next);
      emitter_.place(next);
    }
    emitter_.return_value(node_);
  }

 private:
  const Symbol& symbol() const { return store_.signature().symbol(symbol_); }
  Operand side(int field) { return expressions_.load(node_, field, expressions_.any_result(symbol_, false)); }

  std::vector<Operand> load_arguments() {
    std::vector<Operand> arguments;
    for (KindId kind : symbol().domain) {
      const int field = static_cast<int>(arguments.size());
      arguments.push_back(expressions_.load(node_, field, expressions_.any_of_kind(kind, false)));
    }
    return arguments;
  }

  void settle_arguments() {
    for (Operand argument : load_arguments()) {
      if (traits_.is_rope()) {
        expressions_.call(symbol_, Role::SettleLeaves, {argument});
      } else {
        expressions_.settle(argument);
      }
    }
  }

  Operand reduce_arguments_and_apply(std::vector<Operand> arguments) {
    for (int index : program_.operator_of(symbol_).strategy.stages.front()) {
      arguments[index] = expressions_.force(arguments[index]);
    }
    return PrimitiveCompiler(expressions_).apply(symbol_, std::move(arguments), false);
  }

  Operand reduce_plain() {
    std::vector<Operand> arguments = load_arguments();
    if (traits_.theory == Theory::Iterated) arguments.push_back(expressions_.load(node_, 1, {}));
    return reduce_arguments_and_apply(std::move(arguments));
  }

  Operand reduce_rope() {
    if (!program_.operator_of(symbol_).strategy.reduces_first(0)) {
      return expressions_.call(symbol_, Role::Reduce, {node_, Operand()});
    }
    // Two leaves are the usual case, as in a suspended N + 1, and need no tree.
    Join join(emitter_, false);
    const Label has_more = emitter_.new_label();
    const std::vector<Operand> sides = load_arguments();
    for (Operand side : sides) {
      const Label is_leaf = emitter_.new_label();
      emitter_.switch_on(side, {{symbol_, has_more}}, is_leaf);
      emitter_.place(is_leaf);
    }
    join.arrive(reduce_arguments_and_apply(sides));
    emitter_.place(has_more);
    const Operand whole = expressions_.call(symbol_, Role::ReduceLeaves, {node_});
    join.arrive(expressions_.call(symbol_, Role::Reduce, {whole, Operand()}));
    return join.close();
  }

  ExpressionCompiler& expressions_;
  Program& program_;
  Store& store_;
  Emitter& emitter_;
  SymbolId symbol_;
  const SymbolTraits& traits_;
  Operand node_;
};

}  // namespace

Procedure compile_procedure(Program& program, ProcedureId id) {
  const Specialisations& nests = program.specialisations();
  const SymbolId symbol = nests.has(id) ? nests[id].top() : id / role_count;
  Emitter emitter(program.store(), id, symbol);
  ExpressionCompiler expressions(program, emitter);
  if (nests.has(id)) {
    compile_nest(expressions, nests[id]);
    return emitter.finish(program.optimises());
  }
  switch (static_cast<Role>(id % role_count)) {
    case Role::Reduce:
      if (program.store().signature().symbol(symbol).attributes.memo) {
        ReductionCompiler(expressions, symbol).compile_memoised();
        break;
      }
      [[fallthrough]];
    case Role::Unmemoised: ReductionCompiler(expressions, symbol).compile(); break;
    case Role::Force: NodeCompiler(expressions, symbol).compile_force(); break;
    case Role::ReduceLeaves: NodeCompiler(expressions, symbol).compile_reduce_leaves(); break;
    case Role::Settle: NodeCompiler(expressions, symbol).compile_settle(); break;
    case Role::SettleLeaves: NodeCompiler(expressions, symbol).compile_settle_leaves(); break;
  }
  return emitter.finish(program.optimises());
}

}  // namespace lazuli
