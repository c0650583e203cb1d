// The automaton: which test to make next, and for which rows.

#include "strategies/compiler/rule_compiler.h"

#include <algorithm>

#include "strategies/compiler/services.h"

namespace lazuli {
namespace {

// Looking for rows to group is quadratic in the rows passed over, so the search stops after this many.
constexpr std::size_t most_rows_passed_over = 16;

bool is_rigid(const Pattern& pattern) {
  return pattern.ground || (pattern.theory == Theory::Free && !pattern.arguments.empty());
}

// Whether no term matches both. `minus` is not rigid: it matches literals.
bool clash(const Pattern& one, const Pattern& other, SymbolId minus) {
  if (!is_rigid(one) || !is_rigid(other) || one.symbol == minus || other.symbol == minus) return false;
  if (one.ground && other.ground) return one.ground != other.ground;
  if (one.theory != Theory::Free || other.theory != Theory::Free) return false;
  if (one.symbol != other.symbol) return true;
  for (std::size_t i = 0; i < std::min(one.arguments.size(), other.arguments.size()); ++i) {
    if (clash(one.arguments[i], other.arguments[i], minus)) return true;
  }
  return false;
}

bool are_disjoint(const Row& one, const Row& other, SymbolId minus) {
  for (const Constraint& mine : one.pending) {
    for (const Constraint& theirs : other.pending) {
      if (mine.subject == theirs.subject && clash(*mine.pattern, *theirs.pattern, minus)) return true;
    }
  }
  return false;
}

// Rows by some key of their patterns, in the order in which the keys first occur.
template <typename Key>
class Groups {
 public:
  std::vector<Row>& operator[](Key key) {
    auto [entry, is_new] = places_.emplace(key, groups.size());
    if (is_new) groups.emplace_back(key, std::vector<Row>());
    return groups[entry->second].second;
  }

  std::vector<std::pair<Key, std::vector<Row>>> groups;

 private:
  absl::flat_hash_map<Key, std::size_t> places_;
};

}  // namespace

std::optional<RuleCompiler::Test> RuleCompiler::test_for(const Row& row, const Constraint& constraint) const {
  const Pattern& pattern = *constraint.pattern;
  const DataSyntax& data = store_.signature().data();
  if (row.extends && row.next_condition == 0) return std::nullopt;
  if (pattern.is_variable()) {
    const SortId sort = row.rule->variables[pattern.variable].sort;
    const SortSet admitted = SortSet::at_or_below(store_.signature().sorts(), sort);
    if (row.values[pattern.variable] || emitter_.facts_of(constraint.subject).sorts.within(admitted))
      return std::nullopt;
    return Test{Test::Form::Sort, constraint.subject, sort};
  }
  if (pattern.ground && pattern.ground.is_small()) return Test{Test::Form::Integer, constraint.subject, 0};
  if (pattern.is_opaque) return std::nullopt;
  if (pattern.theory == Theory::Free && pattern.symbol != data.minus) {
    return Test{Test::Form::Symbol, constraint.subject, 0};
  }
  if (pattern.symbol == data.successor && pattern.count.is_small() && !store_.boxes_integers() &&
      store_.traits(data.successor).inert) {
    return Test{Test::Form::Successor, constraint.subject, pattern.count.bits()};
  }
  return std::nullopt;
}

std::optional<std::size_t> RuleCompiler::constraint_under(const Row& row, const Test& test) const {
  for (std::size_t index = 0; index < row.pending.size(); ++index) {
    if (row.pending[index].subject == test.subject && test_for(row, row.pending[index]) == test) return index;
  }
  return std::nullopt;
}

// A row may join the first ones from further down if no term matches both it and a row that it overtakes.
std::vector<bool> RuleCompiler::rows_sharing(std::span<const Row> rows, const Test& test) const {
  const SymbolId minus = store_.signature().data().minus;
  std::vector<bool> shares(rows.size());
  std::vector<const Row*> passed_over;
  for (std::size_t index = 0; index < rows.size() && passed_over.size() < most_rows_passed_over; ++index) {
    auto is_disjoint = [&](const Row* other) { return are_disjoint(rows[index], *other, minus); };
    shares[index] = constraint_under(rows[index], test) &&
                    std::all_of(passed_over.begin(), passed_over.end(), is_disjoint);
    if (!shares[index]) passed_over.push_back(&rows[index]);
  }
  return shares;
}

// Of the first row's tests, the one that most rows share. A sort test seldom fails, so it comes last.
std::optional<RuleCompiler::Test> RuleCompiler::best_test(std::span<const Row> rows) const {
  std::optional<Test> best;
  std::pair<bool, std::ptrdiff_t> best_score;
  for (const Constraint& constraint : rows.front().pending) {
    const std::optional<Test> test = test_for(rows.front(), constraint);
    if (!test) continue;
    const std::vector<bool> shares = rows_sharing(rows, *test);
    const std::pair score = {test->form != Test::Form::Sort, std::count(shares.begin(), shares.end(), true)};
    if (!best || score > best_score) std::tie(best, best_score) = std::pair(test, score);
    if (score.first && score.second == std::ssize(rows)) break;
  }
  return best;
}

void RuleCompiler::dispatch(std::vector<Row> rows, Label none_applies) {
  for (std::span<Row> rest = rows; !rest.empty() && emitter_.is_reachable();) {
    const std::optional<Test> test = best_test(rest);
    const std::vector<bool> shares = test ? rows_sharing(rest, *test) : std::vector<bool>{true};
    // The group leaves, and the rows that it overtook close up behind it.
    std::vector<Row> group;
    std::size_t first_kept = std::find(shares.rbegin(), shares.rend(), true).base() - shares.begin();
    for (std::size_t index = first_kept; index-- > 0;) {
      if (shares[index]) {
        group.push_back(std::move(rest[index]));
      } else if (--first_kept != index) {
        rest[first_kept] = std::move(rest[index]);
      }
    }
    std::reverse(group.begin(), group.end());
    rest = rest.subspan(first_kept);

    const Label next = rest.empty() ? none_applies : emitter_.new_label();
    if (test) {
      ask(*test, std::move(group), next);
    } else {
      finish_row(std::move(group.front()), next);
    }
    if (!rest.empty()) emitter_.place(next);
  }
  emitter_.jump(none_applies);
}

const Pattern& RuleCompiler::take_constraint(Row& row, const Test& test) const {
  const auto place =
      row.pending.begin() + static_cast<std::ptrdiff_t>(constraint_under(row, test).value_or(0));
  row.passed.push_back(*place);
  row.pending.erase(place);
  return *row.passed.back().pattern;
}

void RuleCompiler::ask(const Test& test, std::vector<Row> rows, Label none_applies) {
  switch (test.form) {
    case Test::Form::Symbol: return ask_symbol(test, std::move(rows), none_applies);
    case Test::Form::Integer: return ask_integer(test, std::move(rows), none_applies);
    case Test::Form::Successor: return ask_successor(test, std::move(rows), none_applies);
    case Test::Form::Sort:
      emitter_.expect_sort(test.subject, static_cast<SortId>(test.detail), none_applies);
      return dispatch(std::move(rows), none_applies);
  }
}

void RuleCompiler::ask_symbol(const Test& test, std::vector<Row> rows, Label none_applies) {
  Groups<SymbolId> by_symbol;
  for (Row& row : rows) {
    const SymbolId symbol = take_constraint(row, test).symbol;
    by_symbol[symbol].push_back(std::move(row));
  }
  std::vector<Case> cases;
  for (const auto& group : by_symbol.groups) cases.push_back({group.first, emitter_.new_label()});
  emitter_.switch_on(test.subject, cases, none_applies);

  for (std::size_t index = 0; index < cases.size(); ++index) {
    auto& [symbol, group] = by_symbol.groups[index];
    emitter_.place(cases[index].jump);
    if (!emitter_.is_reachable()) continue;
    const std::vector<KindId>& domain = store_.signature().symbol(symbol).domain;
    const bool is_normal = emitter_.facts_of(test.subject).is_normal;
    for (int field = 0; field < std::ssize(domain); ++field) {
      const Facts facts =
          expressions_.any_of_kind(domain[field], is_normal && store_.traits(symbol).evaluated[field]);
      const Operand argument = expressions_.load(test.subject, field, facts);
      for (Row& row : group) row.pending.push_back({argument, &row.passed.back().pattern->arguments[field]});
    }
    dispatch(std::move(group), none_applies);
  }
}

void RuleCompiler::ask_integer(const Test& test, std::vector<Row> rows, Label none_applies) {
  Groups<Term> by_value;
  for (Row& row : rows) {
    const Term value = take_constraint(row, test).ground;
    by_value[value].push_back(std::move(row));
  }
  for (auto& [value, group] : by_value.groups) {
    const Label differs = emitter_.new_label();
    emitter_.branch(Opcode::JumpUnlessSame, test.subject, Operand::constant(value), differs);
    dispatch(std::move(group), none_applies);
    emitter_.place(differs);
  }
  emitter_.jump(none_applies);
}

void RuleCompiler::ask_successor(const Test& test, std::vector<Row> rows, Label none_applies) {
  const Operand count = Operand::constant(Term::from_bits(test.detail));
  const Facts any =
      expressions_.any_result(store_.signature().data().successor, emitter_.facts_of(test.subject).is_normal);
  std::vector<const Pattern*> arguments;
  arguments.reserve(rows.size());
  for (Row& row : rows) arguments.push_back(&take_constraint(row, test).arguments.front());

  Join join(emitter_, false);
  const Label slow = emitter_.new_label();
  emitter_.expect_small(test.subject, slow);
  emitter_.branch(Opcode::JumpUnlessLessEqual, count, test.subject, none_applies);
  join.arrive(emitter_.emit_value({.opcode = Opcode::Subtract, .jump = slow, .a = test.subject, .b = count},
                                  {program_.sorts().of_integers(), true, true}));
  emitter_.cold(slow, [&] {
    join.arrive(
        emitter_.serve(services::predecessor(program_, count.term()), {test.subject}, any, none_applies));
  });
  const Operand inside = join.close();
  for (std::size_t index = 0; index < rows.size(); ++index)
    rows[index].pending.push_back({inside, arguments[index]});
  dispatch(std::move(rows), none_applies);
}

}  // namespace lazuli
