#include "strategies/compiler/expression_compiler.h"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <utility>

#include "engine/store/heap.h"
#include "strategies/compiler/inlining.h"
#include "strategies/compiler/primitive_compiler.h"
#include "strategies/compiler/services.h"
#include "strategies/compiler/term_template.h"

namespace lazuli {
namespace {

// The compiler recurses over an expression up to this size; a larger one becomes a template.
constexpr Expression::Index largest_compiled = 1000;

bool is_placeholder(Term term) { return term.symbol() == variable_symbol; }

Operand register_of(Term placeholder) {
  const std::string_view name = placeholder.node()->bytes();
  Register number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return Operand::of(number);
}

}  // namespace

Term ExpressionCompiler::defer(Service service, std::vector<Operand> operands, Facts facts, KindId kind) {
  const SortId sort = store_.signature().sorts().error_sort(kind);
  const Term placeholder =
      store_.intern(store_.placeholder("deferred" + std::to_string(deferred_.size()), sort));
  deferred_.emplace(placeholder, Deferred{std::move(service), std::move(operands), std::move(facts)});
  return placeholder;
}

Operand ExpressionCompiler::operand_of(Term placeholder) {
  const auto deferred = deferred_.find(placeholder);
  if (deferred == deferred_.end()) return register_of(placeholder);
  auto& built = emitter_.knowledge().as_written;
  if (const auto found = built.find(placeholder); found != built.end()) return found->second;
  return built[placeholder] =
             emitter_.serve(deferred->second.service, deferred->second.operands, deferred->second.facts);
}

Facts ExpressionCompiler::facts_of(Term placeholder) {
  const auto deferred = deferred_.find(placeholder);
  const bool is_unbuilt =
      deferred != deferred_.end() && !emitter_.knowledge().as_written.contains(placeholder);
  return is_unbuilt ? deferred->second.facts : emitter_.facts_of(operand_of(placeholder));
}

Term ExpressionCompiler::placeholder_for(Operand operand, KindId kind) {
  if (!operand.is_register()) return operand.term();
  const SortId sort = store_.signature().sorts().error_sort(kind);
  return store_.intern(store_.placeholder(std::to_string(operand.number()), sort));
}

Term ExpressionCompiler::translate(const Expression& expression, const VariableTable& variables,
                                   std::span<const Term> values) {
  const Term term = store_.intern(store_.build(
      expression, [&](const std::string& name, SortId sort) { return values[variables.find(name, sort)]; }));
  if (expression.size() <= largest_compiled) return term;
  return placeholder_for(instantiate(term), kind_of(term));
}

std::vector<Term> ExpressionCompiler::arguments_of(Term term) const {
  std::vector<Term> arguments;
  store_.arguments_of(term, arguments);
  return arguments;
}

Facts ExpressionCompiler::any_result(SymbolId symbol, bool is_normal) const {
  const Signature& signature = store_.signature();
  if (symbol >= first_operator) return any_of_kind(signature.symbol(symbol).range, is_normal);
  Facts facts{{}, is_normal};
  for (int kind = 0; kind < signature.sorts().kind_count(); ++kind)
    facts.sorts.unite(program_.sorts().of_kind(kind));
  return facts;
}

std::vector<SortSet> ExpressionCompiler::sorts_of(std::span<const Operand> operands) const {
  std::vector<SortSet> sorts;
  for (Operand operand : operands) sorts.push_back(emitter_.facts_of(operand).sorts);
  return sorts;
}

SortSet ExpressionCompiler::sorts_as_written(Term term) {
  if (is_placeholder(term)) return facts_of(term).sorts;
  if (!summary_of(term).is_open) return emitter_.facts_of(Operand::constant(term)).sorts;
  std::vector<SortSet> arguments;
  for (Term argument : arguments_of(term)) arguments.push_back(sorts_as_written(argument));
  return program_.sorts().of_application(term.symbol(), arguments);
}

Operand ExpressionCompiler::demand(Operand term, Role role, bool is_tail) {
  if (!emitter_.is_reachable()) return {};
  Facts facts = emitter_.facts_of(term);
  const bool forces = role == Role::Force;
  if (facts.is_small || (forces ? facts.is_normal : !store_.statements().has_memberships())) return term;
  if (forces) {
    const std::vector<SortId> sorts = facts.sorts.members();
    facts = {{}, true};
    for (SortId sort : sorts)
      facts.sorts.unite(program_.sorts().of_kind(store_.signature().sorts().kind_of(sort)));
  }
  Instruction instruction{.opcode = is_tail ? Opcode::TailDemand : Opcode::Demand,
                          .flag = forces ? Node::suspended : Node::unsettled,
                          .role = role,
                          .a = term};
  if (!is_tail) return emitter_.emit_value(std::move(instruction), facts);
  emitter_.emit(std::move(instruction));
  return {};
}

Operand ExpressionCompiler::call(SymbolId symbol, Role role, std::vector<Operand> arguments, bool is_tail) {
  return call(procedure_id(symbol, role), std::move(arguments), any_result(symbol, role <= Role::Force),
              is_tail);
}

Operand ExpressionCompiler::call(ProcedureId id, std::vector<Operand> arguments, Facts result, bool is_tail) {
  Instruction instruction{
      .opcode = is_tail ? Opcode::TailCall : Opcode::Call, .number = id, .operands = std::move(arguments)};
  if (!is_tail) return emitter_.emit_value(std::move(instruction), std::move(result));
  emitter_.emit(std::move(instruction));
  return {};
}

Operand ExpressionCompiler::load(Operand node, int field, Facts facts) {
  return emitter_.emit_value(
      {.opcode = Opcode::Load, .number = static_cast<std::uint32_t>(field), .a = emitter_.in_register(node)},
      std::move(facts));
}

Operand ExpressionCompiler::build(SymbolId symbol, std::vector<Operand> arguments, bool is_normal,
                                  Operand normal_form) {
  const SymbolTraits& traits = store_.traits(symbol);
  if (traits.constant) return Operand::constant(traits.constant);
  std::vector<SortSet> possible = sorts_of(arguments);
  auto sorts = program_.sorts().diagram_of(symbol, possible);
  const auto flags = static_cast<std::uint8_t>((is_normal ? 0 : Node::suspended | Node::has_slot) |
                                               (traits.has_memberships ? Node::unsettled : 0));
  const Node header = {flags, Shape::Plain, 0, Node::label_of(symbol, static_cast<int>(arguments.size()))};
  if (!is_normal) arguments.push_back(normal_form);
  Facts facts = traits.has_memberships ? any_result(symbol, is_normal) : Facts{sorts->results(), is_normal};
  return emitter_.emit_value({.opcode = Opcode::Build,
                              .operands = std::move(arguments),
                              .header = header,
                              .possible = std::move(possible),
                              .sorts = std::move(sorts)},
                             std::move(facts));
}

Operand ExpressionCompiler::apply_axioms(SymbolId symbol, std::vector<Operand> arguments) {
  // The sides of an extension may be absent, which no sort describes.
  const bool is_exact =
      store_.traits(symbol).theory != Theory::List && store_.traits(symbol).theory != Theory::Bag;
  Facts facts = is_exact ? Facts{program_.sorts().of_application(symbol, sorts_of(arguments))}
                         : any_result(symbol, false);
  return emitter_.serve(services::apply(program_, symbol), std::move(arguments), std::move(facts));
}

Operand ExpressionCompiler::instantiate(Term term) {
  auto shape = std::make_shared<TermTemplate>(store_, term);
  std::vector<Operand> values;
  for (Term placeholder : shape->variables()) values.push_back(operand_of(placeholder));
  return emitter_.serve([shape](std::span<const Term> operands) { return shape->build(operands); },
                        std::move(values), any_of_kind(kind_of(term), false));
}

Operand ExpressionCompiler::suspend(Term term) {
  if (!emitter_.is_reachable()) return {};
  if (is_placeholder(term)) return operand_of(term);
  if (is_ready(term)) return Operand::constant(store_.heap().keep(term));
  Knowledge& known = emitter_.knowledge();
  if (auto found = known.as_written.find(term); found != known.as_written.end()) return found->second;
  if (emitter_.is_cold() && !has_known_part(term)) return known.as_written[term] = instantiate(term);

  const SymbolId symbol = term.symbol();
  const SymbolTraits& traits = store_.traits(symbol);
  std::vector<Operand> arguments;
  for (Term argument : arguments_of(term)) arguments.push_back(suspend(argument));
  if (traits.theory != Theory::Free || symbol == store_.signature().data().minus ||
      store_.statements().has_memberships()) {
    Facts facts{program_.sorts().of_application(symbol, sorts_of(arguments))};
    return known.as_written[term] =
               emitter_.serve(services::apply(program_, symbol), arguments, std::move(facts));
  }
  bool is_normal = traits.inert;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    is_normal = is_normal && (!traits.evaluated[i] || emitter_.facts_of(arguments[i]).is_normal);
  }
  auto reduced = known.normal_forms.find(term);
  if (is_normal && reduced != known.normal_forms.end()) return reduced->second;
  const Operand normal_form = reduced == known.normal_forms.end() ? Operand() : reduced->second;
  return known.as_written[term] = build(symbol, std::move(arguments), is_normal, normal_form);
}

Operand ExpressionCompiler::reduce(Term term, bool is_tail) {
  if (!emitter_.is_reachable()) return {};
  Knowledge& known = emitter_.knowledge();
  if (auto found = known.normal_forms.find(term); found != known.normal_forms.end()) return found->second;
  const bool is_built = is_ready(term) || known.as_written.contains(term);
  const Operand value = is_built ? force(suspend(term), is_tail) : reduce_application(term, is_tail);
  if (emitter_.is_reachable()) known.normal_forms[term] = value;
  return value;
}

void ExpressionCompiler::decide(Term term, const Outcomes& outcomes) {
  PrimitiveCompiler(*this).decide(term, outcomes);
}

Operand ExpressionCompiler::reduce_application(Term term, bool is_tail) {
  if (program_.operator_of(term.symbol()).primitive == Primitive::If)
    return PrimitiveCompiler(*this).choose(term, is_tail);
  if (!program_.optimises()) return reduce_by_call(term, is_tail);
  if (consumes_producer(*this, term)) return reduce_specialised(*this, term, is_tail);
  return reduce_unspecialised(term, is_tail);
}

// False if no code gets past them.
bool ExpressionCompiler::evaluate_arguments(SymbolId symbol, std::vector<Term>& arguments) {
  for (int index : program_.operator_of(symbol).strategy.stages.front()) {
    const Pending siblings(*this, arguments, index);
    arguments[index] = evaluate(arguments[index]);
    if (!emitter_.is_reachable()) return false;
  }
  return true;
}

Term ExpressionCompiler::evaluate(Term term) {
  if (is_ready(term) ? is_value(term) : !is_fresh(term) && !is_large(term) && is_value(term)) return term;
  if (!program_.survey().is_constructor(term.symbol()) || !is_fresh(term))
    return placeholder_for(reduce(term), kind_of(term));
  std::vector<Term> arguments = arguments_of(term);
  return evaluate_arguments(term.symbol(), arguments) ? make(term.symbol(), arguments) : Term();
}

Operand ExpressionCompiler::stuck(Term application) {
  const Strategy& strategy = program_.operator_of(application.symbol()).strategy;
  std::vector<Operand> arguments;
  for (Term argument : arguments_of(application)) {
    const bool is_eager = strategy.reduces_first(static_cast<int>(arguments.size()));
    arguments.push_back(is_eager ? reduce(argument) : settle(suspend(argument)));
  }
  return settle(build(application.symbol(), std::move(arguments), true));
}

Operand ExpressionCompiler::reduce_unspecialised(Term application, bool is_tail) {
  if (!program_.survey().is_unfoldable(application.symbol())) return reduce_by_call(application, is_tail);
  std::vector<Term> arguments = arguments_of(application);
  if (!evaluate_arguments(application.symbol(), arguments)) return {};
  application = make(application.symbol(), arguments);
  if (const std::optional<Operand> value = reduce_inline(*this, application, is_tail)) return *value;
  if (carries_code(*this, application)) return reduce_specialised(*this, application, is_tail);
  return reduce_by_call(application, is_tail);
}

Operand ExpressionCompiler::reduce_by_call(Term term, bool is_tail) {
  const SymbolId symbol = term.symbol();
  const Operator& known = program_.operator_of(symbol);
  std::vector<Term> waiting = arguments_of(term);
  std::vector<Operand> operands(waiting.size());
  const bool is_rope = store_.traits(symbol).is_rope();
  Strategy::Stage first = known.strategy.stages.front();
  if (is_rope && !first.empty()) {
    first.resize(waiting.size());
    std::iota(first.begin(), first.end(), 0);
  }
  for (int index : first) {
    const Term argument = std::exchange(waiting[index], Term());
    const Pending others(*this, waiting);
    // A rare path is kept short.
    const bool is_built = emitter_.is_cold() && has_unbuilt_call(argument) && is_fresh(argument);
    operands[index] = is_built ? force(suspend(argument)) : reduce(argument);
  }
  if (!emitter_.is_reachable()) return {};
  for (std::size_t index = 0; index < waiting.size(); ++index) {
    if (waiting[index]) operands[index] = suspend(waiting[index]);
  }
  if (!is_rope || (known.primitive == Primitive::None && !program_.builtin_of(symbol).exists()) ||
      first.empty()) {
    return PrimitiveCompiler(*this).apply(symbol, std::move(operands), is_tail);
  }
  Operand folded = operands.front();
  for (std::size_t index = 1; index < operands.size() && emitter_.is_reachable(); ++index) {
    folded = PrimitiveCompiler(*this).apply(symbol, {folded, operands[index]},
                                            is_tail && index + 1 == operands.size());
  }
  return folded;
}

Operand ExpressionCompiler::apply(SymbolId symbol, std::vector<Operand> arguments, bool is_tail) {
  const SymbolTraits& traits = store_.traits(symbol);
  const Strategy& strategy = program_.operator_of(symbol).strategy;
  if (traits.is_rope()) {
    if (arguments.size() != 2 || !program_.builtin_of(symbol).exists()) {
      return apply_associative(symbol, std::move(arguments), is_tail);
    }
    // Asking the built-in first saves building a term that it would take apart.
    Join join(emitter_, is_tail);
    const Label declined = emitter_.new_label();
    const Operand result =
        emitter_.serve(services::builtin(program_, symbol), arguments, any_result(symbol, false), declined);
    count_builtin();
    join.arrive(force(result, is_tail));
    emitter_.cold(declined, [&] { join.arrive(apply_associative(symbol, arguments, is_tail)); });
    return join.close();
  }
  const bool is_eager = std::ssize(strategy.stages.front()) == store_.signature().symbol(symbol).arity();
  const bool is_done =
      traits.inert && strategy.stages.size() == 1 && (is_eager || !store_.statements().has_memberships());
  if (!is_done) return call(symbol, Role::Reduce, std::move(arguments), is_tail);
  if (traits.theory == Theory::Free) return build(symbol, std::move(arguments), true);
  return force(apply_axioms(symbol, std::move(arguments)), is_tail);
}

Operand ExpressionCompiler::apply_associative(SymbolId symbol, std::vector<Operand> arguments, bool is_tail) {
  const Operator& known = program_.operator_of(symbol);
  const bool is_bare = known.equations.empty() && !program_.builtin_of(symbol).exists() &&
                       !store_.statements().has_memberships();
  if (!known.strategy.reduces_first(0)) {
    // It may collapse to an argument that is yet to be reduced.
    const Operand whole = apply_axioms(symbol, std::move(arguments));
    return is_bare ? force(whole, is_tail) : call(symbol, Role::Reduce, {whole, Operand()}, is_tail);
  }
  const Operand whole =
      emitter_.serve(services::combine(program_, symbol), std::move(arguments), any_result(symbol, is_bare));
  if (is_bare) return whole;
  const Operand newcomer = emitter_.emit_value({.opcode = Opcode::Fetch, .number = 0}, {});
  return call(symbol, Role::Reduce, {whole, newcomer}, is_tail);
}

}  // namespace lazuli
