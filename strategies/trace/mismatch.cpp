#include "strategies/trace/mismatch.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "engine/matching/matcher.h"

namespace lazuli {
namespace {

std::string strat_text(const std::vector<int>& positions) {
  return "strat (" + absl::StrJoin(positions, " ") + ")";
}

class Comparison {
 public:
  Comparison(Store& store, Painter& painter, const Rule& rule)
      : store_(store), painter_(painter), rule_(rule), values_(rule.variables.size()) {}

  std::vector<Obstacle> run(Term call) {
    call_ = call;
    if (rule_.left.theory == Theory::Free && !rule_.left.is_opaque) {
      compare_arguments(rule_.left, call, std::nullopt);
    } else if (!matches(rule_.left, call, rule_.extends_under(call.symbol()))) {
      compare_whole(rule_.left, call, "it", std::nullopt);
    }
    return std::move(obstacles_);
  }

 private:
  // An argument that its operator's strategy passes over.
  struct LazyPlace {
    Term parent;
    int index;
  };

  bool matches(const Pattern& pattern, Term term, bool with_extension) const {
    const std::vector<bool> none(rule_.variables.size());
    Matcher matcher(store_, {{&pattern}, &rule_.variables, none, none, with_extension});
    return matcher.find_first(std::array{term});
  }

  const std::string& name_of(Term term) const { return store_.signature().symbol(term.symbol()).name; }
  std::string text_of(Term term) const { return painter_.term(term).text; }

  std::string text_of(const Pattern& pattern) const {
    std::vector<Term> variables;
    variables.reserve(rule_.variables.size());
    for (int number = 0; number < rule_.variables.size(); ++number)
      variables.push_back(store_.placeholder(rule_.variables[number].name, rule_.variables[number].sort));
    return Printer(store_.signature(), {.format = false}, variables_of(*rule_.statement))
        .to_string(store_, pattern.instantiate(store_, variables));
  }

  void compare_arguments(const Pattern& pattern, Term term, std::optional<LazyPlace> lazy) {
    for (int index = 0; index < std::ssize(pattern.arguments); ++index) {
      const bool is_lazy = !lazy && !store_.traits(term.symbol()).evaluated[index];
      compare(pattern.arguments[index], term.argument(index),
              absl::StrCat("argument ", index + 1, term == call_ ? "" : " of " + name_of(term)),
              is_lazy ? LazyPlace{term, index} : lazy);
    }
  }

  void compare(const Pattern& pattern, Term term, const std::string& place, std::optional<LazyPlace> lazy) {
    if (pattern.is_variable()) return compare_variable(pattern.variable, term, place, lazy);
    if (pattern.theory == Theory::Free && pattern.symbol == term.symbol() && !pattern.is_opaque)
      return compare_arguments(pattern, term, lazy);
    if (!matches(pattern, term, false)) compare_whole(pattern, term, place, lazy);
  }

  void compare_variable(int variable, Term term, const std::string& place, std::optional<LazyPlace> lazy) {
    const auto& [name, sort] = rule_.variables[variable];
    const SortOrder& sorts = store_.signature().sorts();
    Term& value = values_[variable];
    if (!sorts.is_subsort(store_.sort_of(term), sort)) {
      add(Obstacle::Kind::Sort,
          absl::StrCat(place, " is ", text_of(term), ", of sort ", sorts.name(store_.sort_of(term)), ", but ",
                       name, " has the sort ", sorts.name(sort)),
          term, lazy);
    } else if (value && !store_.equal(value, term)) {
      add(Obstacle::Kind::Argument,
          name + " would have to be both " + text_of(value) + " and " + text_of(term), term, lazy);
    }
    if (!value) value = term;
  }

  void compare_whole(const Pattern& pattern, Term term, const std::string& place,
                     std::optional<LazyPlace> lazy) {
    const std::string reason = place + " is " + text_of(term) + ", which does not match " + text_of(pattern);
    if (pattern.symbol == term.symbol() && term.symbol() >= first_operator && !term.is_suspended()) {
      // Under axioms no one argument is to blame, unless one is unevaluated.
      std::vector<Term> arguments;
      store_.arguments_of(term, arguments);
      const auto waiting = std::ranges::find_if(arguments, &Term::is_suspended);
      const int index = std::min(static_cast<int>(waiting - arguments.begin()), 1);
      if (waiting != arguments.end())
        return add(Obstacle::Kind::Argument, reason, *waiting, LazyPlace{term, index});
    }
    add(Obstacle::Kind::Argument, reason, term, lazy);
  }

  // Whatever is wrong with an unevaluated term, evaluating it might have mended.
  void add(Obstacle::Kind kind, std::string reason, Term term, std::optional<LazyPlace> lazy) {
    if (!lazy || !term.is_suspended()) return obstacles_.push_back({kind, std::move(reason)});
    std::vector<int> strategy = store_.signature().symbol(lazy->parent.symbol()).attributes.strategy;
    std::string cause = absl::StrCat("the ", strat_text(strategy), " of ", name_of(lazy->parent), " leaves ",
                                     text_of(term), " unevaluated; ");
    if (strategy.empty() || strategy.back() != 0) strategy.push_back(0);
    const auto comes_later = [&](int position) { return position == 0 || position > lazy->index; };
    strategy.insert(std::ranges::find_if(strategy, comes_later), lazy->index + 1);
    cause += lazy->parent == call_ ? strat_text(strategy) + " would evaluate it"
                                   : "pass it to an operator that evaluates it, and match there";
    obstacles_.push_back({Obstacle::Kind::Strategy, std::move(reason), std::move(cause)});
  }

  Store& store_;
  Painter& painter_;
  const Rule& rule_;
  Term call_;
  std::vector<Term> values_;
  std::vector<Obstacle> obstacles_;
};

}  // namespace

std::vector<Obstacle> find_mismatches(Store& store, Painter& painter, const Rule& rule, Term call) {
  return Comparison(store, painter, rule).run(call);
}

}  // namespace lazuli
