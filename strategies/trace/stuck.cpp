#include "strategies/trace/stuck.h"

#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_cat.h>

#include <algorithm>

#include "strategies/trace/mismatch.h"

namespace lazuli {
namespace {

constexpr std::size_t calls_explained = 3;
constexpr std::size_t equations_explained = 3;
constexpr std::size_t subterms_searched = 1'000'000;

SymbolId top_of(const Statement& statement) { return statement.left.symbol(statement.left.root()); }

class Explainer {
 public:
  Explainer(Rewriter& rewriter, const PaintOptions& options)
      : rewriter_(rewriter), store_(rewriter.store()), painter_(store_, options) {
    const auto& statements = store_.module().statements;
    for (std::uint32_t number = 0; number < statements.size(); ++number) {
      if (!statements[number]->is_membership()) equations_[top_of(*statements[number])].push_back(number);
    }
  }

  // A call that is stuck only because its argument is would tell nothing new.
  std::vector<Root> innermost_calls(Term root) {
    std::vector<Root> calls;
    absl::flat_hash_map<Term, bool> has_call;
    std::vector<std::pair<Term, bool>> pending = {{root, false}};
    while (!pending.empty() && calls.size() < calls_explained && has_call.size() < subterms_searched) {
      const Term term = pending.back().first;
      const bool is_opened = pending.back().second;
      pending.pop_back();
      if (has_call.contains(term)) continue;
      const std::vector<Term> arguments = eager_applications(term);
      if (!is_opened) {
        pending.emplace_back(term, true);
        for (auto each = arguments.rbegin(); each != arguments.rend(); ++each)
          pending.emplace_back(*each, false);
        continue;
      }
      const bool is_below = std::ranges::any_of(arguments, [&](Term each) { return has_call.at(each); });
      const auto is_same = [&](const Root& call) { return store_.equal(call.get(), term); };
      has_call[term] = is_below || is_call(term);
      if (!is_below && has_call[term] && std::ranges::none_of(calls, is_same))
        calls.emplace_back(store_, term);
    }
    return calls;
  }

  StuckCall explain(const Root& call) {
    StuckCall stuck{.term = painter_.term(call.get()), .notes = notes_on(call.get())};
    for (const std::uint32_t number : equations_[call.get().symbol()]) {
      const Statement& statement = *store_.module().statements[number];
      std::vector<Obstacle> obstacles =
          find_mismatches(store_, painter_, Rule(store_, statement, number), call.get());
      if (obstacles.empty() && !statement.executable) {
        obstacles.push_back({Obstacle::Kind::Unexecutable, "it matches, but is nonexec"});
      } else if (obstacles.empty()) {
        obstacles.push_back(failing_condition(statement, call));
      }
      stuck.equations.push_back({Citation::of(store_.signature(), statement), std::move(obstacles)});
    }
    std::ranges::stable_sort(stuck.equations, {}, [](const BlockedEquation& equation) {
      return std::pair(std::ranges::max(equation.obstacles, {}, &Obstacle::kind).kind,
                       equation.obstacles.size());
    });
    stuck.other_equations = stuck.equations.size() - std::min(stuck.equations.size(), equations_explained);
    stuck.equations.resize(stuck.equations.size() - stuck.other_equations);
    return stuck;
  }

 private:
  std::vector<Term> eager_applications(Term term) {
    if (term.symbol() < first_operator) return {};
    const std::vector<bool>& evaluated = store_.traits(term.symbol()).evaluated;
    std::vector<Term> arguments;
    store_.arguments_of(term, arguments);
    std::vector<Term> eager;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const bool is_evaluated = evaluated[std::min(index, evaluated.size() - 1)];
      if (is_evaluated && arguments[index].symbol() >= first_operator) eager.push_back(arguments[index]);
    }
    return eager;
  }

  bool fits(const Declaration& declaration, std::span<const Term> arguments, std::size_t index) const {
    const SortId wanted = declaration.domain[std::min(index, declaration.domain.size() - 1)];
    return store_.signature().sorts().is_subsort(store_.sort_of(arguments[index]), wanted);
  }

  bool is_call(Term term) {
    if (term.symbol() < first_operator) return false;
    const Signature& signature = store_.signature();
    const Symbol& symbol = signature.symbol(term.symbol());
    const bool is_builtin = !symbol.attributes.builtin.empty() && !store_.traits(term.symbol()).inert;
    if (!is_builtin && !equations_.contains(term.symbol())) return false;
    if (std::ranges::any_of(symbol.declarations, &Declaration::constructor))
      return is_builtin && signature.sorts().is_error_sort(store_.sort_of(term));
    if (is_builtin || !symbol.attributes.associative) return true;
    // An associative operator is most likely data, which its equations tidy, unless others construct its
    // sort.
    const auto constructs_its_sort = [&](const Declaration& other) {
      return other.constructor && other.range == symbol.declarations.front().range;
    };
    for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
      if (std::ranges::any_of(signature.symbol(id).declarations, constructs_its_sort)) return true;
    }
    return false;
  }

  std::vector<std::string> notes_on(Term call) {
    const Symbol& symbol = store_.signature().symbol(call.symbol());
    if (symbol.attributes.builtin.empty()) return {};
    std::vector<std::string> notes = {"the built-in " + symbol.name + " has no value for these arguments"};
    std::vector<Term> arguments;
    store_.arguments_of(call, arguments);
    for (std::size_t index = 0; index < arguments.size() && !symbol.attributes.iterated; ++index) {
      const auto admits = [&](const Declaration& each) { return fits(each, arguments, index); };
      if (std::ranges::any_of(symbol.declarations, admits)) continue;
      notes.push_back(absl::StrCat("argument ", index + 1, " is ", painter_.term(arguments[index]).text,
                                   ", of sort ",
                                   store_.signature().sorts().name(store_.sort_of(arguments[index])),
                                   ", which no declaration admits there"));
    }
    return notes;
  }

  // The first condition that no match gets past, under the first match that gets that far.
  Obstacle failing_condition(const Statement& statement, const Root& call) {
    const std::span<const Condition> conditions = statement.conditions;
    std::vector<std::pair<Root, Root>> furthest;
    std::size_t reached = 0;
    for (bool holds = true; holds && reached < conditions.size(); reached += holds ? 1 : 0) {
      holds = false;
      rewriter_.match(statement.left, call.get(), conditions.first(reached),
                      [&](std::span<const Binding> bindings) {
                        furthest.clear();
                        for (const Binding& each : bindings)
                          furthest.emplace_back(Root(store_, each.variable), Root(store_, each.value));
                        holds = true;
                        return false;
                      });
    }
    // The left side matches only a part of the call, or only modulo the axioms in a way that was not
    // followed.
    if (reached == 0)
      return {conditions.empty() ? Obstacle::Kind::Argument : Obstacle::Kind::Condition,
              conditions.empty() ? "no one substitution matches all of the arguments"
                                 : "no match satisfies the condition"};

    const auto instance = [&](const Expression& side) {
      return store_.build(side, [&](const std::string& name, SortId sort) {
        for (const auto& [variable, value] : furthest) {
          if (store_.text_of(variable.get()) == name && store_.sort_of(variable.get()) == sort)
            return value.get();
        }
        return store_.placeholder(name, sort);
      });
    };
    return {Obstacle::Kind::Condition, describe_failure(statement, conditions[reached - 1], instance)};
  }

  std::string describe_failure(const Statement& statement, const Condition& condition,
                               absl::FunctionRef<Term(const Expression&)> instance) {
    const bool is_match = condition.form == Condition::Form::Match;
    Printer printer(store_.signature(), {.format = false}, variables_of(statement));
    const std::string text = condition_text(store_.signature(), condition, [&](const Expression& side) {
      return is_match && &side == &condition.left ? printer.to_string(side)
                                                  : painter_.term(instance(side)).text;
    });
    const Root left(store_, is_match ? Term::small(0) : rewriter_.reduce(instance(condition.left)));
    const Term right = condition.right.empty() ? Term() : rewriter_.reduce(instance(condition.right));
    return "the condition " + text + " fails: " + painter_.verdict(condition, false, left.get(), right);
  }

  Rewriter& rewriter_;
  Store& store_;
  Painter painter_;
  absl::flat_hash_map<SymbolId, std::vector<std::uint32_t>> equations_;  // With those that are nonexec.
};

}  // namespace

std::vector<StuckCall> explain_stuck(Rewriter& rewriter, Term normal_form, const PaintOptions& options) {
  std::vector<StuckCall> explained;
  try {
    rewriter.restart();
    Explainer explainer(rewriter, options);
    for (const Root& call : explainer.innermost_calls(normal_form))
      explained.push_back(explainer.explain(call));
  } catch (const LimitReached& limit) {
    if (limit.limit() == Limit::Interrupt) throw;
  }
  return explained;
}

}  // namespace lazuli
