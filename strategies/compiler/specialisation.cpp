#include "strategies/compiler/specialisation.h"

#include <algorithm>

#include "engine/store/heap.h"
#include "strategies/compiler/expression_compiler.h"

namespace lazuli {
namespace {

using Form = Nest::Part::Form;

constexpr int most_descendants = 48;
constexpr int most_operators = 60;
constexpr int most_repetitions = 4;  // Of a looping operator inside itself, as the sieve's filters pile up.

bool is_literal(Term term) { return term.symbol() < first_operator && term.symbol() != variable_symbol; }

// A constant that no recursion can have grown.
bool is_flat_constant(ExpressionCompiler& expressions, Term term) {
  return term.symbol() >= first_operator && expressions.is_ready(term) &&
         term.node()->shape == Shape::Plain && std::ranges::all_of(term.node()->arguments(), is_literal);
}

bool holds_code(Survey& survey, Term term) {
  if (survey.is_closure(term.symbol())) return true;
  if (!survey.is_constructor(term.symbol())) return survey.produces(term);
  return std::ranges::any_of(term.node()->arguments(), [&](Term each) { return holds_code(survey, each); });
}

// Cuts an application down to its nest: all else is reduced or built here, and passed in registers.
class Trimmer {
 public:
  explicit Trimmer(ExpressionCompiler& expressions)
      : expressions_(expressions),
        survey_(expressions.program().survey()),
        later_(expressions.needed_later()) {}

  // Building one part may build another that it shares, which must then leave the nest everywhere.
  Term trim(Term application) {
    for (;;) {
      const std::size_t passed = passed_.size();
      operators_ = 0;
      kept_.clear();
      const Term trimmed = trim_arguments(application, true, false);
      if (!trimmed || passed_.size() == passed) return trimmed;
    }
  }

 private:
  Term pass(Term term, bool is_reduced) {
    if (const auto found = passed_.find(std::pair(term, is_reduced)); found != passed_.end())
      return found->second;
    const Operand value = is_reduced ? expressions_.reduce(term) : expressions_.suspend(term);
    if (!expressions_.emitter().is_reachable()) return {};
    // A constant that might grow from call to call must not be part of the nest.
    const bool is_kept =
        !value.is_register() && (is_literal(value.term()) || is_flat_constant(expressions_, value.term()));
    return passed_[{term, is_reduced}] = expressions_.placeholder_for(
               is_kept ? value : expressions_.emitter().in_register(value), expressions_.kind_of(term));
  }

  bool stays(Term term, bool is_branch) {
    const SymbolId symbol = term.symbol();
    if (!survey_.is_free(symbol) || operators_ >= most_operators ||
        (!is_branch && !holds_code(survey_, term)))
      return false;
    const bool piles_up =
        survey_.loops(symbol) || (survey_.is_constructor(symbol) && survey_.yields_stream(symbol));
    if (piles_up && std::ranges::count(path_, symbol) >= most_repetitions) return false;
    if (passed_.contains(std::pair(term, false))) return false;
    if (survey_.is_constructor(symbol)) return true;
    return expressions_.is_fresh(term) && !later_.contains(term);
  }

  // A lazy argument of an operator such as `_and-then_` is a branch of the code, and must not become a term.
  Term trim_arguments(Term term, bool is_eager, bool is_in_branch) {
    const Strategy& strategy = expressions_.program().operator_of(term.symbol()).strategy;
    std::vector<Term> arguments = expressions_.arguments_of(term);
    ++operators_;
    path_.push_back(term.symbol());
    for (int index = 0; index < std::ssize(arguments) && expressions_.emitter().is_reachable(); ++index) {
      const ExpressionCompiler::Pending siblings(expressions_, arguments, index);
      Term& argument = arguments[index];
      const bool is_reduced = is_eager && strategy.reduces_first(index);
      if ((is_literal(argument) && !argument.is_suspended()) || is_flat_constant(expressions_, argument))
        continue;
      const bool is_branch = is_in_branch || (is_eager && !is_reduced && !survey_.loops(term.symbol()) &&
                                              !survey_.is_constructor(term.symbol()));
      const Term whole = argument;
      if (whole.symbol() < first_operator || !stays(whole, is_branch)) {
        argument = pass(whole, is_reduced);
        continue;
      }
      argument = trim_arguments(whole, is_reduced, is_branch);
      // Two forms of one call would each be reduced.
      if (argument && kept_.emplace(whole, argument).first->second != argument) pass(whole, false);
    }
    path_.pop_back();
    return expressions_.emitter().is_reachable() ? expressions_.make(term.symbol(), arguments) : Term();
  }

  ExpressionCompiler& expressions_;
  Survey& survey_;
  absl::flat_hash_set<Term> later_;
  absl::flat_hash_map<std::pair<Term, bool>, Term> passed_;  // With whether it was reduced.
  absl::flat_hash_map<Term, Term> kept_;
  std::vector<SymbolId> path_;
  int operators_ = 0;
};

class NestWriter {
 public:
  explicit NestWriter(ExpressionCompiler& expressions)
      : expressions_(expressions), program_(expressions.program()) {}

  void write(Term term, bool is_eager) {
    const SymbolId symbol = term.symbol();
    nest.parts.push_back({Form::Operator, symbol});
    // The equations of an eager call test its arguments anyway, so knowing their sorts would only make
    // variants.
    const bool is_tested = is_eager && !program_.survey().is_constructor(symbol);
    for (int index = 0; index < term.node()->width(); ++index) {
      const Term argument = term.argument(index);
      if (argument.symbol() < first_operator) {
        write_parameter(argument, is_tested ? no_sort : program_.sorts().widest_argument(symbol, index));
      } else if (is_flat_constant(expressions_, argument)) {
        nest.parts.push_back({Form::Constant, program_.store().heap().keep(argument).bits()});
      } else {
        write(argument, is_eager && program_.operator_of(symbol).strategy.reduces_first(index));
      }
    }
  }

  Nest nest;
  std::vector<Operand> arguments;

 private:
  void write_parameter(Term term, SortId sort) {
    const SortOrder& sorts = program_.store().signature().sorts();
    const Operand value = expressions_.suspend(term);
    const Facts facts = expressions_.emitter().facts_of(value);
    if (sort == no_sort || !facts.sorts.within(SortSet::at_or_below(sorts, sort)))
      sort = sorts.error_sort(expressions_.kind_of(term));
    const auto place = std::ranges::find(arguments, value);
    nest.parts.push_back(
        {Form::Parameter, static_cast<std::uint64_t>(place - arguments.begin()), facts.is_normal, sort});
    if (place == arguments.end()) arguments.push_back(value);
  }

  ExpressionCompiler& expressions_;
  Program& program_;
};

Term read_nest(ExpressionCompiler& expressions, const Nest::Part*& next, std::vector<Term>& parameters) {
  const Nest::Part& part = *next++;
  const Signature& signature = expressions.program().store().signature();
  if (part.form == Form::Constant) return Term::from_bits(part.value);
  if (part.form == Form::Parameter) {
    if (part.value < parameters.size()) return parameters[part.value];
    const KindId kind = signature.sorts().kind_of(part.sort);
    Facts facts = expressions.any_of_kind(kind, part.is_normal);
    facts.sorts.intersect(SortSet::at_or_below(signature.sorts(), part.sort));
    return parameters.emplace_back(
        expressions.placeholder_for(expressions.emitter().add_argument(facts), kind));
  }
  const auto symbol = static_cast<SymbolId>(part.value);
  std::vector<Term> arguments(signature.symbol(symbol).arity());
  for (Term& argument : arguments) argument = read_nest(expressions, next, parameters);
  return expressions.make(symbol, arguments);
}

bool may_be_top(ExpressionCompiler& expressions, Term application) {
  Survey& survey = expressions.program().survey();
  return survey.is_unfoldable(application.symbol()) && !survey.yields_stream(application.symbol()) &&
         !expressions.program().store().statements().has_memberships() && !expressions.is_large(application);
}

}  // namespace

std::optional<ProcedureId> Specialisations::find_or_add(Nest nest, ProcedureId caller) {
  if (const auto found = ids_.find(nest.parts); found != ids_.end()) return found->second;
  const std::size_t origin = has(caller) ? entries_[caller - first_].origin : entries_.size();
  if (entries_.size() == capacity || (has(caller) && ++entries_[origin].descendants > most_descendants))
    return std::nullopt;
  const auto id = static_cast<ProcedureId>(first_ + entries_.size());
  ids_.emplace(nest.parts, id);
  entries_.push_back({std::move(nest), origin});
  return id;
}

bool consumes_producer(ExpressionCompiler& expressions, Term application) {
  if (!may_be_top(expressions, application)) return false;
  Program& program = expressions.program();
  return std::ranges::any_of(program.operator_of(application.symbol()).strategy.stages.front(),
                             [&](int index) {
                               const Term argument = application.argument(index);
                               return program.survey().produces(argument) &&
                                      !expressions.is_value(argument) && expressions.is_fresh(argument);
                             });
}

bool carries_code(ExpressionCompiler& expressions, Term application) {
  Survey& survey = expressions.program().survey();
  return may_be_top(expressions, application) && survey.loops(application.symbol()) &&
         std::ranges::any_of(application.node()->arguments(),
                             [&](Term each) { return holds_code(survey, each); });
}

Operand reduce_specialised(ExpressionCompiler& expressions, Term application, bool is_tail) {
  const Term trimmed = Trimmer(expressions).trim(application);
  if (!trimmed) return {};
  if (!consumes_producer(expressions, trimmed) && !carries_code(expressions, trimmed))
    return expressions.reduce_unspecialised(trimmed, is_tail);
  NestWriter writer(expressions);
  writer.write(trimmed, true);
  const std::optional<ProcedureId> id =
      expressions.program().specialisations().find_or_add(std::move(writer.nest), expressions.emitter().id());
  if (!id) return expressions.reduce_by_call(trimmed, is_tail);
  return expressions.call(*id, std::move(writer.arguments), expressions.any_result(trimmed.symbol(), true),
                          is_tail);
}

Term receive_nest(ExpressionCompiler& expressions, const Nest& nest) {
  const Nest::Part* next = nest.parts.data();
  std::vector<Term> parameters;
  return read_nest(expressions, next, parameters);
}

}  // namespace lazuli
