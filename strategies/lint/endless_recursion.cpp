// An equation is endless when its right side is sure to evaluate a call, some equation is sure to apply to
// that call, and every equation that may is endless too. The greatest such set is found by removing.

#include <algorithm>

#include "strategies/lint/checks.h"
#include "strategies/lint/unify.h"

namespace lazuli::lint {
namespace {

constexpr std::size_t examples_tried = 12;

struct Call {
  Path path;
  Equations takers;
};

class RecursionCheck {
 public:
  explicit RecursionCheck(Examination& examination)
      : examination_(examination), definitions_(examination.definitions) {}

  void run() {
    Equations equations;
    for (const SymbolId symbol : definitions_.own_operators()) {
      for (const Equation& equation : definitions_.equations(symbol)) {
        if (equation.right) equations.push_back(&equation);
      }
    }
    for (const Equation* equation : equations) endless_[equation];
    for (std::size_t before = 0; before != endless_.size();) {
      before = endless_.size();
      for (const Equation* equation : equations) reconsider(*equation);
    }
    // Of the equations in a cycle, the one to blame is one that a strategy can mend.
    for (const bool needs_a_guard : {true, false}) {
      for (const Equation* equation : equations) {
        if (!endless_.contains(equation) || blamed_.contains(equation) ||
            !definitions_.is_own(equation->statement->span))
          continue;
        if (!needs_a_guard || guard_of(*equation)) report(*equation);
      }
    }
  }

 private:
  void reconsider(const Equation& equation) {
    if (!endless_.contains(&equation)) return;
    Path path;
    std::optional<Call> call = equation.right ? endless_call(*equation.right, path) : std::nullopt;
    if (call) endless_[&equation] = std::move(*call);
    if (!call) endless_.erase(&equation);
  }

  std::optional<Call> endless_call(const Tree& term, Path& path) {
    if (!term.is_application()) return std::nullopt;
    const auto below = [&](int index) {
      path.push_back(index);
      std::optional<Call> call = endless_call(term.arguments[index], path);
      path.pop_back();
      return call;
    };
    for (int index = 0; index < static_cast<int>(term.arguments.size()); ++index) {
      if (std::optional<Call> call = definitions_.reduces_first(term, index) ? below(index) : std::nullopt)
        return call;
    }
    if (definitions_.symbol(term.symbol).attributes.builtin == "if")
      return below(1) ? below(2) : std::nullopt;
    const auto [known, is_new] = takers_.try_emplace(&term);
    if (is_new) known->second = takers_of(term);
    const Equations& takers = known->second;
    const auto is_endless = [&](const Equation* taker) { return endless_.contains(taker); };
    if (takers.empty() || !std::ranges::all_of(takers, is_endless)) return std::nullopt;
    return Call{path, takers};
  }

  // The equations that may apply to a call once its arguments are evaluated; none unless one is sure to.
  Equations takers_of(const Tree& call) {
    if (definitions_.is_builtin(call.symbol) || definitions_.has_huge_pattern(call.symbol)) return {};
    Tree shape = call;
    int unknowns = 0;
    for (Tree& argument : shape.arguments) forget_calls(argument, unknowns);
    Equations takers;
    for (const Equation& equation : definitions_.equations(call.symbol)) {
      const auto overlaps = [&](const Tree& left) {
        return !common_shapes(definitions_, examination_.constructors, left, shape).empty();
      };
      if (std::ranges::any_of(equation.lefts, overlaps)) takers.push_back(&equation);
    }
    const auto is_endless = [&](const Equation* taker) { return endless_.contains(taker); };
    if (!std::ranges::all_of(takers, is_endless)) return {};
    const bool is_sure =
        coverage_of(definitions_, examination_.constructors, shape, takers, Arguments::AsEvaluated)
            .gaps.empty();
    return is_sure ? takers : Equations();
  }

  void forget_calls(Tree& term, int& unknowns) const {
    if (definitions_.is_call(term) || !definitions_.equations(term.symbol).empty()) {
      term = Tree::variable(" " + std::to_string(unknowns++), sort_of(definitions_.signature(), term));
    }
    for (Tree& argument : term.arguments) forget_calls(argument, unknowns);
  }

  std::set<const Equation*> reached_from(const Equation& start) const {
    std::set<const Equation*> reached;
    for (Equations open = {&start}; !open.empty();) {
      const Equation* next = open.back();
      open.pop_back();
      for (const Equation* taker : endless_.at(next).takers) {
        if (reached.insert(taker).second) open.push_back(taker);
      }
    }
    return reached;
  }

  // The way to the outermost argument around the call that could be lazy: a constructor's, or one that
  // some equation drops and none inspects.
  std::optional<Path> guard_of(const Equation& equation) const {
    Path path;
    for (const int step : endless_.at(&equation).path) {
      const Tree& parent = part_at(*equation.right, path);
      path.push_back(step);
      if (definitions_.is_builtin(parent.symbol) ||
          !definitions_.is_own(examination_.declared_at(parent.symbol)))
        continue;
      if (definitions_.is_constructor(parent.symbol) || is_optional(parent.symbol, step)) return path;
    }
    return std::nullopt;
  }

  bool is_optional(SymbolId symbol, int argument) const {
    if (definitions_.has_axioms(symbol)) return false;
    const auto drops = [&](const Equation& equation) {
      return equation.right &&
             std::ranges::count(variables_of(*equation.right), equation.left.arguments[argument]) == 0;
    };
    return !inspects(symbol, argument) && std::ranges::any_of(definitions_.equations(symbol), drops);
  }

  bool inspects(SymbolId symbol, int argument) const {
    return std::ranges::any_of(definitions_.equations(symbol), [&](const Equation& equation) {
      return !equation.left.arguments[argument].is_variable();
    });
  }

  std::string mend_by_strategy(const Tree& guard, int argument) const {
    const std::string give = "mend: give " + examination_.name(guard.symbol) + " the attribute '";
    const Attributes& attributes = definitions_.symbol(guard.symbol).attributes;
    if (attributes.associative || attributes.commutative)
      return give + "strat (0)', which leaves its arguments unevaluated";
    const bool is_data = definitions_.is_constructor(guard.symbol);
    Strategy strategy = Strategy::of(definitions_.symbol(guard.symbol));
    std::erase_if(strategy.stages.front(), [&](int other) {
      return other == argument || (!is_data && is_optional(guard.symbol, other));
    });
    const std::string all =
        is_data && !strategy.stages.front().empty() ? ", or 'strat (0)', which leaves all" : "";
    return give + strat_attribute(strategy) + "', which leaves that argument unevaluated" + all;
  }

  void report(const Equation& equation) {
    const std::set<const Equation*> reached = reached_from(equation);
    if (!reached.contains(&equation)) return;
    const std::vector<Tree> examples = examination_.samples.instances(equation.left, examples_tried);
    const auto example = std::ranges::find_if(examples, [&](const Tree& term) {
      return examination_.trial.rewrite(equation, term) && examination_.trial.has_normal_arguments(term) &&
             examination_.trial.runs_away(term);
    });
    if (example == examples.end()) return;
    for (const Equation* other : reached) {
      if (reached_from(*other).contains(&equation)) blamed_.insert(other);
    }
    const std::string call = examination_.show_pattern(part_at(*equation.right, endless_.at(&equation).path));
    std::string cause = "the call " + call + " always leads back here";
    std::string mend = "mend: add an equation or a condition that ends it";
    if (std::optional<Path> path = guard_of(equation)) {
      const int argument = path->back();
      path->pop_back();
      const Tree& guard = part_at(*equation.right, *path);
      cause = examination_.name(guard.symbol) + " evaluates the argument that holds " + call +
              ", which always leads back here";
      mend = mend_by_strategy(guard, argument);
    }
    examination_.report("endless-recursion", equation.statement->span,
                        "this recursion cannot end, because " + cause,
                        {examination_.example(*example) + " never reaches a result", mend});
  }

  Examination& examination_;
  const Definitions& definitions_;
  std::map<const Equation*, Call> endless_;
  std::map<const Tree*, Equations> takers_;
  std::set<const Equation*> blamed_;
};

}  // namespace

void check_recursion(Examination& examination) { RecursionCheck(examination).run(); }

}  // namespace lazuli::lint
