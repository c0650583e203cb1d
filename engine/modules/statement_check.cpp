#include "engine/modules/statement_check.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "engine/modules/fault.h"

namespace lazuli {
namespace {

using Index = Expression::Index;

class BindingChecker {
 public:
  BindingChecker(const Phrase& text, Span whole) : text_(text), whole_(std::move(whole)) {}

  void bind(const Expression& pattern) {
    std::vector<int> open_nodes(pattern.size());
    for (Index node = 0; node < pattern.size(); ++node) {
      for (const Index argument : pattern.arguments(node)) {
        open_nodes[node] = std::min(open_nodes[node] + open_nodes[argument], max_pattern_size);
      }
      if (pattern.is_variable(node)) bound_.insert({pattern.text(node), pattern.variable_sort(node)});
      if (pattern.is_variable(node) || open_nodes[node] > 0) ++open_nodes[node];
    }
    if (open_nodes.back() > max_pattern_size) {
      fail(whole_, "this pattern is too large: at most " + std::to_string(max_pattern_size) +
                       " of its subterms may contain variables; split it with a matching condition (':=')");
    }
  }

  void check_conditions(const std::vector<Condition>& conditions) {
    for (const Condition& condition : conditions) {
      use(condition.right, "in the condition");
      condition.form == Condition::Form::Match ? bind(condition.left)
                                               : use(condition.left, "in the condition");
    }
  }

  void use(const Expression& expression, std::string_view where) const {
    for (Index node = 0; node < expression.size(); ++node) {
      if (expression.is_variable(node) &&
          !bound_.contains({expression.text(node), expression.variable_sort(node)})) {
        fail_unbound(expression.text(node), where);
      }
    }
  }

 private:
  [[noreturn]] void fail_unbound(const std::string& name, std::string_view where) const {
    const bool has_namesake =
        std::ranges::any_of(bound_, [&](const auto& other) { return other.first == name; });
    const std::string mend = has_namesake ? "; the variable of that name there has another sort"
                                          : "; use it there, bind it first with a condition " +
                                                quote(name + " := ...") + ", or add '[nonexec]'";
    fail(place_of(name, has_namesake),
         "the variable " + quote(name) + " " + std::string(where) + " is not bound by the left side" + mend);
  }

  Span place_of(const std::string& name, bool last) const {
    Span place = whole_;
    for (const Token& token : text_.tokens) {
      if (token.text != name && !token.text.starts_with(name + ":")) continue;
      place = span_of(text_.file, token);
      if (!last) break;
    }
    return place;
  }

  const Phrase& text_;
  Span whole_;
  absl::flat_hash_set<std::pair<std::string_view, SortId>> bound_;
};

}  // namespace

void check_statement(const Statement& statement, const Phrase& text) {
  if (!statement.executable) return;
  BindingChecker checker(text, statement.span);
  checker.bind(statement.left);
  checker.check_conditions(statement.conditions);
  checker.use(statement.right, "on the right side");
}

void check_match(const Expression& pattern, const std::vector<Condition>& conditions, const Phrase& text) {
  BindingChecker checker(text, span_of(text));
  checker.bind(pattern);
  checker.check_conditions(conditions);
}

}  // namespace lazuli
