#include "strategies/lint/samples.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <set>

namespace lazuli::lint {
namespace {

constexpr int rounds_for_a_constructor = 3;
constexpr std::size_t added_in_a_round = 3;
constexpr std::size_t tried_in_a_round = 30;
constexpr int largest_sample = 40;

// Choices of one value from each list, those nearest to the fronts first.
std::vector<std::vector<std::size_t>> choices(const std::vector<std::vector<Tree>>& lists,
                                              std::size_t count) {
  if (std::ranges::any_of(lists, &std::vector<Tree>::empty)) return {};
  std::vector<std::vector<std::size_t>> found = {std::vector<std::size_t>(lists.size())};
  std::set<std::vector<std::size_t>> seen;
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (std::size_t list = lists.size(); list-- > 0 && found.size() < count;) {
      std::vector<std::size_t> choice = found[next];
      if (++choice[list] < lists[list].size() && seen.insert(choice).second)
        found.push_back(std::move(choice));
    }
  }
  return found;
}

}  // namespace

Tree general_application(SymbolId symbol, const Declaration& declaration, int first_number) {
  Tree application{.symbol = symbol};
  // The space keeps these names apart from a user's.
  for (const SortId sort : declaration.domain)
    application.arguments.push_back(Tree::variable(" " + std::to_string(first_number++), sort));
  return application;
}

Samples::Samples(const Definitions& definitions, const Constructors& constructors, Trial& trial)
    : definitions_(definitions),
      constructors_(constructors),
      trial_(trial),
      rounds_(constructors.all().size()) {}

void Samples::gather() {
  is_gathered_ = true;
  const SortOrder& sorts = definitions_.sorts();
  for (int kind = 0; kind < sorts.kind_count(); ++kind) {
    for (const Tree& literal : constructors_.literals(sorts.error_sort(kind))) add(literal);
    for (const SortId sort : constructors_.abstract_sorts(sorts.error_sort(kind))) add_variables(sort);
  }
  grow();
  for (int sort = sorts.sort_count() - 1; sort >= 0; --sort) {
    if (sorts.is_error_sort(sort) || definitions_.may_lower_to(sort) || !values_of(sort).empty()) continue;
    add_variables(sort);
    grow();
  }
}

// Applies each constructor to the values so far, in a few rounds from when there are any.
void Samples::grow() {
  for (bool has_grown = true; has_grown;) {
    std::vector<std::vector<Tree>> candidates;
    for (std::size_t index = 0; index < rounds_.size(); ++index) {
      if (rounds_[index] == rounds_for_a_constructor) continue;
      const auto& [symbol, declaration] = constructors_.all()[index];
      std::vector<Tree> built = instances(general_application(symbol, *declaration), tried_in_a_round);
      if (built.empty()) continue;
      ++rounds_[index];
      candidates.push_back(std::move(built));
    }
    has_grown = !candidates.empty();
    for (const std::vector<Tree>& built : candidates) {
      const std::vector<Sample>& known = by_kind_[definitions_.symbol(built.front().symbol).range];
      const std::size_t enough = known.size() + added_in_a_round;
      for (auto value = built.begin(); value != built.end() && known.size() < enough; ++value) add(*value);
    }
  }
}

void Samples::add(const Tree& value) {
  const std::optional<Tree> arranged = trial_.arrange(value);
  if (!arranged || size_of(*arranged) > largest_sample) return;
  std::vector<Sample>& known =
      by_kind_[definitions_.sorts().kind_of(sort_of(definitions_.signature(), value))];
  if (std::ranges::count(known, *arranged, &Sample::value) > 0 || !trial_.is_normal(value)) return;
  const SortId sort = trial_.sort_of_normal(value);
  if (sort != no_sort) known.push_back({*arranged, sort});
}

void Samples::add_variables(SortId sort) {
  const std::string& sort_name = definitions_.sorts().name(sort);
  const char initial = sort_name[sort_name.rfind('$') + 1];
  const std::string name(1, absl::ascii_isupper(initial) ? initial : 'X');
  add(Tree::variable(name, sort));
  add(Tree::variable(name + "'", sort));
}

std::vector<Tree> Samples::values_of(SortId sort) const {
  std::vector<Tree> values;
  const auto known = by_kind_.find(definitions_.sorts().kind_of(sort));
  if (known == by_kind_.end()) return values;
  for (const Sample& sample : known->second) {
    if (definitions_.sorts().is_subsort(sample.sort, sort)) values.push_back(sample.value);
  }
  // The empty list makes a shorter example than a list of one number.
  std::stable_partition(values.begin(), values.end(),
                        [](const Tree& value) { return value.is_application() && value.arguments.empty(); });
  return values;
}

std::vector<Tree> Samples::instances(const Tree& shape, std::size_t count, const std::vector<Tree>& hints) {
  if (!is_gathered_) gather();
  const std::vector<Tree> variables = variables_of(shape);
  std::vector<std::vector<Tree>> lists;
  for (const Tree& variable : variables) {
    std::vector<Tree>& values = lists.emplace_back(values_of(variable.sort));
    if (variable.is_stand_in) std::erase_if(values, [](const Tree& value) { return !value.is_variable(); });
    for (const Tree& hint : hints) {
      const SortId sort = sort_of(definitions_.signature(), hint);
      if (sort == no_sort || !definitions_.sorts().is_subsort(sort, variable.sort)) continue;
      if (!values.empty() && std::ranges::count(values, hint) == 0) values.insert(values.begin() + 1, hint);
    }
  }
  std::vector<Tree> found;
  for (const std::vector<std::size_t>& choice : choices(lists, count)) {
    Substitution substitution;
    for (std::size_t index = 0; index < variables.size(); ++index)
      substitution[key_of(variables[index])] = lists[index][choice[index]];
    found.push_back(substitute(shape, substitution));
  }
  return found;
}

}  // namespace lazuli::lint
