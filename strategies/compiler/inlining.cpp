#include "strategies/compiler/inlining.h"

#include <algorithm>

#include "strategies/compiler/static_match.h"

namespace lazuli {
namespace {

constexpr std::size_t most_equations = 12;
constexpr std::size_t most_nodes = 160;  // In all that is inlined of an operator.
constexpr std::size_t most_nodes_of_a_closure = 400;
constexpr std::size_t most_nodes_of_a_common_case = 24;
constexpr std::size_t most_instructions = 1500;  // In the caller; an argument may be emitted many times.
constexpr std::size_t most_depth = 40;

template <typename Predicate>
bool mentions(const Expression& expression, Predicate is_wanted) {
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    if (is_wanted(node)) return true;
  }
  return false;
}

bool needs_matcher(const Pattern& pattern) {
  const bool has_axioms = pattern.theory != Theory::Free && pattern.theory != Theory::Data;
  return has_axioms || std::ranges::any_of(pattern.arguments, needs_matcher);
}

class Inliner {
 public:
  Inliner(ExpressionCompiler& expressions, Term application)
      : expressions_(expressions),
        program_(expressions.program()),
        survey_(program_.survey()),
        emitter_(expressions.emitter()),
        application_(application),
        symbol_(application.symbol()) {}

  bool is_worthwhile() {
    const std::vector<SymbolId>& enclosing = expressions_.operators_being_inlined();
    if (enclosing.size() >= most_depth || emitter_.size() > most_instructions ||
        expressions_.is_large(application_)) {
      return false;
    }
    const std::span<const Term> arguments = application_.node()->arguments();
    const bool has_closure =
        std::ranges::any_of(arguments, [&](Term each) { return survey_.is_closure(each.symbol()); });
    if (!has_closure && program_.operator_of(symbol_).equations.size() > most_equations) return false;
    candidates_ = candidates_for(expressions_, application_);
    if (candidates_.empty() || candidates_.size() > most_equations) return false;
    is_inlined_.assign(candidates_.size(), true);
    for (const Candidate& candidate : candidates_) {
      for (const auto& [term, pattern] : candidate.unmatched) {
        if (!pattern->is_variable() || candidate.has_conditions() || uses(candidate, *pattern))
          used_.push_back(term);
      }
    }

    const bool is_nested = std::ranges::count(enclosing, symbol_) > 0;
    if (std::ranges::any_of(arguments, [&](Term each) { return expressions_.has_unbuilt_call(each); })) {
      if (is_nested && std::ranges::any_of(candidates_, [&](auto& each) { return recurses(each); }))
        return false;
      leave_out_repetitions();
      return nodes_inlined() <= (has_closure ? most_nodes_of_a_closure : most_nodes);
    }
    if (emitter_.is_cold() || program_.store().statements().has_memberships()) return false;
    if (has_closure && candidates_.size() == 1 && !is_nested && !recurses(candidates_.front()))
      return nodes_inlined() <= most_nodes_of_a_closure;
    return choose_common_cases();
  }

  Operand emit(bool is_tail) {
    if (!is_tail) expressions_.share_before_branching(used_);
    const bool has_conditions = std::ranges::any_of(candidates_, &Candidate::has_conditions);
    const Label call = emitter_.new_label();
    const Label stuck = has_conditions ? emitter_.new_label() : call;
    std::vector<Row> rows = rows_for(expressions_, candidates_, call);
    Join join(emitter_, is_tail);
    auto conclude = [&](const Row& row) {
      const auto candidate = std::ranges::find(candidates_, row.rule, &Candidate::rule);
      if (!is_inlined_[candidate - candidates_.begin()]) return emitter_.jump(call);
      join.arrive(expressions_.reduce(RuleCompiler::rewrite(expressions_, row, no_symbol), is_tail));
    };
    expressions_.operators_being_inlined().push_back(symbol_);
    RuleCompiler(expressions_, conclude).dispatch(std::move(rows), stuck);
    expressions_.operators_being_inlined().pop_back();
    emitter_.cold(call, [&] { join.arrive(expressions_.reduce_by_call(application_, is_tail)); });
    // A call would evaluate the conditions again.
    if (has_conditions) emitter_.cold(stuck, [&] { join.arrive(expressions_.stuck(application_)); });
    return join.close();
  }

 private:
  bool recurses(const Candidate& candidate) const {
    return mentions(candidate.right(), [&](auto node) { return candidate.right().symbol(node) == symbol_; });
  }

  std::size_t nodes_inlined() const {
    std::size_t nodes = 0;
    for (std::size_t index = 0; index < candidates_.size(); ++index) {
      const Statement& statement = *candidates_[index].rule->statement;
      nodes += statement.left.size() + (is_inlined_[index] ? statement.right.size() : 0);
      for (const Condition& condition : statement.conditions)
        nodes += condition.left.size() + condition.right.size();
    }
    return nodes;
  }

  static bool uses(const Candidate& candidate, const Pattern& pattern) {
    const Expression& right = candidate.right();
    return pattern.is_variable() && mentions(right, [&](auto node) {
             return right.is_variable(node) &&
                    right.text(node) == candidate.rule->variables[pattern.variable].name;
           });
  }

  // An `owise` equation that repeats the code of a lazy argument would double it at each level of nesting.
  void leave_out_repetitions() {
    const Candidate& last = candidates_.back();
    if (!last.rule->statement->otherwise || last.is_trivial() || survey_.yields_stream(symbol_) ||
        std::ranges::any_of(candidates_, &Candidate::has_conditions)) {
      return;
    }
    for (int index = 0; index < application_.node()->width(); ++index) {
      auto uses_it = [&](const Candidate& each) { return uses(each, each.rule->left.arguments[index]); };
      if (expressions_.has_unbuilt_call(application_.argument(index)) && uses_it(last) &&
          std::ranges::count_if(candidates_, uses_it) > 1) {
        is_inlined_.back() = false;
      }
    }
  }

  bool calculates(const Candidate& candidate) const {
    return mentions(candidate.right(), [&](auto node) {
      return candidate.right().is_application(node) &&
             program_.operator_of(candidate.right().symbol(node)).primitive > Primitive::If;
    });
  }

  // The first equation is taken to be the common case, unless the last just passes everything through.
  bool choose_common_cases() {
    const bool passes_through = candidates_.back().is_trivial() && candidates_.back().catches_all();
    const Candidate& first = candidates_.front();
    for (std::size_t index = 0; index < candidates_.size(); ++index)
      is_inlined_[index] = candidates_[index].is_trivial();
    if (!passes_through && !first.is_trivial()) {
      if (first.right().size() > most_nodes_of_a_common_case ||
          survey_.leads_to(*first.rule->statement, symbol_))
        return false;
      is_inlined_.front() = true;
    }
    bool leaves_only_rare_cases = true;
    for (std::size_t index = 0; index < candidates_.size(); ++index)
      leaves_only_rare_cases &= is_inlined_[index] || candidates_[index].rule->statement->otherwise;
    if (!passes_through && !leaves_only_rare_cases && !calculates(first)) return false;
    while (!is_inlined_[candidates_.size() - 1]) candidates_.pop_back();
    return std::ranges::none_of(candidates_, [](const Candidate& each) {
      return each.has_conditions() || needs_matcher(each.rule->left);
    });
  }

  ExpressionCompiler& expressions_;
  Program& program_;
  Survey& survey_;
  Emitter& emitter_;
  Term application_;
  SymbolId symbol_;
  std::vector<Candidate> candidates_;
  std::vector<Term> used_;  // The parts of the arguments that some equation may reduce.
  std::vector<bool>
      is_inlined_;  // The others are still tested, to keep their turn, but then call the operator.
};

}  // namespace

std::optional<Operand> reduce_inline(ExpressionCompiler& expressions, Term application, bool is_tail) {
  Inliner inliner(expressions, application);
  if (!inliner.is_worthwhile()) return std::nullopt;
  return inliner.emit(is_tail);
}

}  // namespace lazuli
