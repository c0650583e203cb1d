#include <algorithm>

#include "strategies/lint/checks.h"

namespace lazuli::lint {
namespace {

constexpr std::size_t calls_of_an_operator = 4;
constexpr std::size_t most_calls = 300;
constexpr std::size_t tries_for_a_call = 4;

// An argument that has yet to be evaluated, and what it would give.
struct Pending {
  Tree call;
  Tree value;
};

class LazyPatternCheck {
 public:
  LazyPatternCheck(Examination& examination, const Equation& equation, std::set<Path>& reported)
      : examination_(examination),
        definitions_(examination.definitions),
        trial_(examination.trial),
        equation_(equation),
        reported_(reported) {}

  bool reports_below(const Tree& parent) {
    for (std::size_t index = 0; index < parent.arguments.size(); ++index) {
      const Tree& part = parent.arguments[index];
      // A pattern that is a call is meant to match what has not been evaluated.
      if (part.is_variable() || definitions_.is_call(part)) continue;
      path_.push_back(static_cast<int>(index));
      const bool is_flattened =
          part.symbol == parent.symbol && definitions_.symbol(part.symbol).attributes.associative;
      const bool is_lazy = !is_flattened && !definitions_.reduces_ever(parent, path_.back());
      if ((is_lazy && !reported_.contains(path_) && reports_part(parent, part)) || reports_below(part))
        return true;
      path_.pop_back();
    }
    return false;
  }

 private:
  bool reports_part(const Tree& parent, const Tree& part) {
    for (const Pending& pending : arguments_for(parent, part)) {
      const Tree context = replace_at(equation_.left, path_, pending.value);
      for (const Tree& evaluated : examination_.samples.instances(context, tries_for_a_call)) {
        const Tree ready = replace_at(evaluated, path_, pending.value);
        const Tree example = replace_at(evaluated, path_, pending.call);
        if (!trial_.rewrite(equation_, ready) || trial_.matches(equation_.left, example)) continue;
        const std::optional<Tree> wanted = trial_.reduce(ready);
        const std::optional<Tree> got = trial_.reduce(example);
        if (!wanted || !got || definitions_.is_call(*wanted)) continue;
        const bool is_stuck = definitions_.is_call(*got);
        if (!is_stuck && !trial_.differ(*got, *wanted)) continue;
        const std::string outcome = is_stuck ? " is stuck" : " gives " + examination_.show(*got);
        report(parent, part,
               examination_.example(example) + outcome + ", although " +
                   examination_.show(trial_.arrange(ready).value_or(ready)) + " gives " +
                   examination_.show(*wanted));
        return true;
      }
    }
    return false;
  }

  // Calls that reduce to what the pattern asks for.
  std::vector<Pending> arguments_for(const Tree& parent, const Tree& part) {
    const KindId kind = definitions_.sorts().kind_of(sort_of(definitions_.signature(), part));
    std::vector<Pending> found;
    std::size_t tried = 0;
    for (const SymbolId symbol : definitions_.own_operators()) {
      if (definitions_.symbol(symbol).range != kind || definitions_.is_constructor(symbol)) continue;
      const Tree general = general_application(symbol, definitions_.symbol(symbol).declarations.front());
      for (const Tree& call : examination_.samples.instances(general, calls_of_an_operator)) {
        const std::optional<Tree> value = ++tried > most_calls ? std::nullopt : trial_.reduce(call);
        if (value && trial_.matches(part, *value)) found.push_back({call, *value});
      }
    }
    std::ranges::stable_sort(found, {}, [](const Pending& pending) { return size_of(pending.call); });
    // Where no function of the module gives this sort, a lazy constructor is only a quotation.
    if (tried == 0 && &parent != &equation_.left) return found;
    for (const Tree& value : examination_.samples.instances(part, calls_of_an_operator)) {
      if (const std::optional<Tree> call = choice_of(value, kind)) found.push_back({*call, value});
    }
    return found;
  }

  // `if true then V else V fi`, which any module that imports BOOL can write.
  std::optional<Tree> choice_of(const Tree& value, KindId kind) const {
    const Signature& signature = definitions_.signature();
    for (SymbolId symbol = first_operator; symbol < signature.symbol_count(); ++symbol) {
      if (signature.symbol(symbol).attributes.builtin == "if" && signature.symbol(symbol).range == kind)
        return Tree{symbol, {{signature.data().true_symbol}, value, value}};
    }
    return std::nullopt;
  }

  void report(const Tree& parent, const Tree& part, const std::string& example) {
    reported_.insert(path_);
    const Symbol& lazy = definitions_.symbol(parent.symbol);
    const int argument = std::min(path_.back(), lazy.arity() - 1);
    Strategy strategy = Strategy::of(lazy);
    const std::string written = strat_attribute(strategy);
    Strategy::Stage& first = strategy.stages.front();
    first.insert(std::ranges::upper_bound(first, argument), argument);
    const std::string mend =
        &parent == &equation_.left
            ? "give " + examination_.name(parent.symbol) + " the attribute '" + strat_attribute(strategy) +
                  "'"
            : "match a variable there, and pass it to a helper operator that evaluates its argument";
    examination_.report("lazy-pattern", equation_.statement->span,
                        "the pattern " + examination_.show_pattern(part) + " needs argument " +
                            std::to_string(argument + 1) + " of " + examination_.name(parent.symbol) +
                            " to be evaluated, but its '" + written + "' never does that",
                        {example, "mend: " + mend});
  }

  Examination& examination_;
  const Definitions& definitions_;
  Trial& trial_;
  const Equation& equation_;
  std::set<Path>& reported_;
  Path path_;
};

}  // namespace

void check_lazy_patterns(Examination& examination, SymbolId symbol) {
  std::set<Path> reported;  // One mend serves all the equations that look at the same place.
  for (const Equation& equation : examination.definitions.equations(symbol)) {
    if (examination.definitions.is_own(equation.statement->span))
      LazyPatternCheck(examination, equation, reported).reports_below(equation.left);
  }
}

}  // namespace lazuli::lint
