#include "strategies/lint/coverage.h"

#include <algorithm>

#include "strategies/lint/samples.h"

namespace lazuli::lint {
namespace {

constexpr int most_cases = 20000;
constexpr int deepest_split = 40;
constexpr std::size_t most_gaps = 40;

struct Row {
  const Equation* equation;
  const Tree* pattern;
};

class CaseSplitter {
 public:
  CaseSplitter(const Definitions& definitions, const Constructors& constructors, Arguments arguments)
      : definitions_(definitions), constructors_(constructors), arguments_(arguments) {}

  Coverage coverage;

  void explore(const Tree& shape, const std::vector<Row>& rows, int depth) {
    std::vector<Row> possible;
    const Tree* variable = nullptr;
    Doubt doubt = Doubt::None;
    for (const Row& row : rows) {
      const Fit fit = fit_of(definitions_, constructors_, *row.pattern, shape);
      if (fit.answer == Fit::Answer::Never) continue;
      if (fit.answer == Fit::Answer::Always && !row.equation->is_conditional()) return use(row.equation);
      possible.push_back(row);
      if (variable == nullptr) variable = fit.variable;
      if (doubt == Doubt::None) doubt = fit.answer == Fit::Answer::Always ? Doubt::Conditions : fit.doubt;
    }
    if (variable == nullptr) return coverage.gaps.push_back({shape, doubt});
    if (const Doubt obstacle = obstacle_to_split(shape, *variable, depth); obstacle != Doubt::None)
      return coverage.gaps.push_back({shape, obstacle});
    coverage.has_cases = true;
    for (const Tree& value : cases_of(variable->sort, possible)) {
      if (coverage.gaps.size() >= most_gaps) return;
      explore(substitute(shape, {{key_of(*variable), value}}), possible, depth + 1);
    }
  }

 private:
  void use(const Equation* equation) {
    if (std::ranges::count(coverage.used, equation) == 0) coverage.used.push_back(equation);
  }

  Doubt obstacle_to_split(const Tree& shape, const Tree& variable, int depth) const {
    if (definitions_.may_lower_to(variable.sort)) return Doubt::Memberships;
    const bool may_be_a_call = definitions_.sorts().is_error_sort(variable.sort) ||
                               (arguments_ == Arguments::AsEvaluated && !is_evaluated(shape, variable));
    return may_be_a_call || depth >= deepest_split || cases_ >= most_cases ? Doubt::TooManyCases
                                                                           : Doubt::None;
  }

  bool is_evaluated(const Tree& shape, const Tree& variable) const {
    for (std::size_t index = 0; index < shape.arguments.size(); ++index) {
      const Tree& argument = shape.arguments[index];
      if (definitions_.reduces_first(shape, index) && is_evaluated(argument, variable)) return true;
    }
    return shape == variable;
  }

  std::vector<Tree> cases_of(SortId sort, const std::vector<Row>& rows) {
    std::vector<Tree> cases = literal_cases(sort, rows);
    for (const auto& [symbol, declaration] : constructors_.of(sort)) {
      cases.push_back(general_application(symbol, *declaration, next_variable_));
      next_variable_ += static_cast<int>(declaration->domain.size());
    }
    std::vector<SortId> unlisted = constructors_.abstract_sorts(sort);
    if (arguments_ == Arguments::AsEvaluated)
      std::ranges::copy(constructors_.undefined_sorts(sort), std::back_inserter(unlisted));
    for (const SortId other : unlisted) {
      cases.push_back(Tree::variable(" " + std::to_string(next_variable_++), other));
      cases.back().is_stand_in = true;
    }
    cases_ += static_cast<int>(cases.size());
    return cases;
  }

  // The literals that the patterns name, and one more of each sort. Integers have constructors but for 0.
  std::vector<Tree> literal_cases(SortId sort, const std::vector<Row>& rows) const {
    const Signature& signature = definitions_.signature();
    std::vector<Tree> cases;
    for (const Row& row : rows) {
      row.pattern->for_each([&](const Tree& part) {
        if (part.is_literal() && part.symbol != integer_symbol && std::ranges::count(cases, part) == 0 &&
            signature.sorts().is_subsort(sort_of(signature, part), sort))
          cases.push_back(part);
      });
    }
    std::vector<SortId> done;
    for (Tree literal : constructors_.literals(sort)) {
      const SortId own = sort_of(signature, literal);
      if ((literal.symbol == integer_symbol && literal.text != "0") || std::ranges::count(done, own) > 0)
        continue;
      done.push_back(own);
      for (int tries = 0; std::ranges::count(cases, literal) > 0; ++tries)
        literal.text = another(literal, tries);
      literal.is_stand_in = literal.symbol != integer_symbol;
      cases.push_back(literal);
    }
    return cases;
  }

  static std::string another(const Tree& literal, int tries) {
    if (literal.symbol == float_symbol)
      return literal.text == "Infinity" ? "-Infinity" : std::to_string(tries) + ".0";
    const bool is_character = literal.symbol == string_symbol && literal.text.size() == 1 && tries < 255;
    return is_character ? std::string(1, static_cast<char>(literal.text[0] + 1))
                        : "a" + std::to_string(tries);
  }

  const Definitions& definitions_;
  const Constructors& constructors_;
  Arguments arguments_;
  int next_variable_ = max_arity;  // Beyond those of a general application.
  int cases_ = 0;
};

}  // namespace

Coverage coverage_of(const Definitions& definitions, const Constructors& constructors, const Tree& shape,
                     const Equations& equations, Arguments arguments) {
  std::vector<Row> rows;
  for (const Equation* equation : equations) {
    for (const Tree& pattern : equation->lefts) rows.push_back({equation, &pattern});
  }
  CaseSplitter splitter(definitions, constructors, arguments);
  splitter.explore(shape, rows, 0);
  return std::move(splitter.coverage);
}

}  // namespace lazuli::lint
