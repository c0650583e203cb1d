#pragma once

#include <vector>

#include "engine/matching/match_plan.h"
#include "strategies/compiler/expression_compiler.h"

namespace lazuli {

// A term that has yet to match a pattern.
struct Constraint {
  Operand subject;
  const Pattern* pattern;
};

// One rule on its way through the tests.
struct Row {
  explicit Row(const Rule& rule) : rule(&rule), values(rule.variables.size()) {}

  const Rule* rule;
  std::vector<Constraint> pending;
  std::vector<Constraint> passed;  // Subterms that the right side need not build again.
  std::vector<Term> values;        // Of its variables, as the ExpressionCompiler's terms.
  std::size_t next_condition = 0;

  bool extends = false;  // Its one constraint may match a part of the subject.
  Operand newcomer;
  Operand before;  // The extension, once it has matched.
  Operand after;
};

// Compiles rules into a backtracking automaton. Neighbouring rules share the tests that they have in common,
// and no rule's code is emitted twice. Free operators, small integers and sorts are tested inline; the
// Matcher gets what has axioms, but for the common patterns of lists, sets and maps.
class RuleCompiler {
 public:
  // Emits what follows when a row has matched and its conditions hold. It must end by jumping or returning.
  using Conclude = absl::FunctionRef<void(const Row&)>;

  RuleCompiler(ExpressionCompiler& expressions, Conclude conclude)
      : expressions_(expressions),
        program_(expressions.program()),
        store_(program_.store()),
        emitter_(expressions.emitter()),
        conclude_(conclude) {}

  // Tries the rows in order, and jumps to `none_applies` after the last.
  void dispatch(std::vector<Row> rows, Label none_applies);

  // Counts the rewrite, and gives the row's right side. With a `top` to blame, it also enforces the limits.
  static Term rewrite(ExpressionCompiler& expressions, const Row& row, SymbolId top);

 private:
  // A question to ask of one register.
  struct Test {
    enum class Form { Symbol, Integer, Successor, Sort };
    Form form;
    Operand subject;
    std::uint64_t detail;  // The count of successors, or the sort.

    bool operator==(const Test&) const = default;
  };

  std::optional<Test> test_for(const Row& row, const Constraint& constraint) const;
  std::optional<std::size_t> constraint_under(const Row& row, const Test& test) const;
  std::vector<bool> rows_sharing(std::span<const Row> rows, const Test& test) const;
  std::optional<Test> best_test(std::span<const Row> rows) const;
  const Pattern& take_constraint(Row& row, const Test& test) const;

  void ask(const Test& test, std::vector<Row> rows, Label none_applies);
  void ask_symbol(const Test& test, std::vector<Row> rows, Label none_applies);
  void ask_integer(const Test& test, std::vector<Row> rows, Label none_applies);
  void ask_successor(const Test& test, std::vector<Row> rows, Label none_applies);

  // In rule_body.cpp: what is left of a row when its inline tests have passed.
  void finish_row(Row row, Label fails);
  void bind_variables(Row& row, Label fails);
  Label call_matcher(Row& row, Label fails);
  void offer_matched_subterms(const Row& row);
  void check_condition(const Row& row, const Condition& condition, Label fails);
  Term placeholder_for(const Row& row, int variable, Operand value);

  // In rule_idioms.cpp.
  bool match_idiom(Row& row, Label fails);
  void take_list_ends(Row& row, const Constraint& list, std::span<const Goal> goals, Label fails);
  std::optional<Label> take_bag_leaf(Row& row, const Constraint& bag, std::span<const Goal> goals,
                                     Label fails);
  void bind_collector(Row& row, const Constraint& whole, const Goal& goal, Service service,
                      std::vector<Operand> operands);
  Facts facts_of_part(const Constraint& whole);

  ExpressionCompiler& expressions_;
  Program& program_;
  Store& store_;
  Emitter& emitter_;
  Conclude conclude_;
};

}  // namespace lazuli
