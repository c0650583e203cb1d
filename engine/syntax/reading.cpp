#include "engine/syntax/reading.h"

namespace lazuli {
namespace {

using Role = Grammar::Role;

class ReadingBuilder {
 public:
  ReadingBuilder(const Grammar& grammar, std::span<const Token> tokens)
      : grammar_(grammar), tokens_(tokens) {}

  void visit(const Chart::Use& use) {
    const Grammar::Rule& rule = grammar_.rule(use.rule);
    const std::string_view text = tokens_[use.begin].text;
    switch (rule.role) {
      case Role::Structure:
      case Role::Group:
      case Role::Qualified: break;
      case Role::Application: apply(rule.symbol, use.part_count); break;
      case Role::Iteration: iterate(rule.symbol, text.substr(text.rfind('^') + 1)); break;
      case Role::Literal: add_literal(rule.symbol, text); break;
      case Role::DeclaredVariable: nodes_.push_back(term_.add_variable(std::string(text), rule.sort)); break;
      case Role::InlineVariable:
        nodes_.push_back(term_.add_variable(std::string(text.substr(0, sort_colon(text))),
                                            read_word(grammar_, tokens_, use.begin).sort));
        break;
      case Role::Equal: add_clause(Condition::Form::Equal); break;
      case Role::Assign: add_clause(Condition::Form::Match); break;
      case Role::HasSort:
        reading_.clauses.push_back({Condition::Form::HasSort, take_term(), {}, rule.sort});
        break;
      case Role::Truth:
        reading_.terms.emplace_back().add_application(grammar_.signature().data().true_symbol, {});
        add_clause(Condition::Form::Equal);
        break;
    }
    if (use.whole_term) {
      reading_.terms.push_back(std::exchange(term_, {}));
      nodes_.clear();
    }
  }

  Reading& reading() { return reading_; }

 private:
  void apply(SymbolId symbol, std::size_t count) {
    const Expression::Index node = term_.add_application(symbol, std::span(nodes_).last(count));
    nodes_.resize(nodes_.size() - count);
    nodes_.push_back(node);
  }

  void iterate(SymbolId symbol, std::string_view count) {
    if (count != "1") add_literal(integer_symbol, count);
    apply(symbol, count == "1" ? 1 : 2);
  }

  void add_literal(SymbolId symbol, std::string_view token) {
    if (symbol >= first_operator) {
      add_literal(integer_symbol, token.substr(0, token.find('/')));
      add_literal(integer_symbol, token.substr(token.find('/') + 1));
      apply(symbol, 2);
      return;
    }
    nodes_.push_back(term_.add_literal(symbol, symbol == integer_symbol  ? canonical_integer(token)
                                               : symbol == float_symbol  ? write_float(read_float(token))
                                               : symbol == string_symbol ? read_string(token)
                                                                         : std::string(token.substr(1))));
  }

  Expression take_term() {
    Expression term = std::move(reading_.terms.back());
    reading_.terms.pop_back();
    return term;
  }

  void add_clause(Condition::Form form) {
    Expression right = take_term();
    reading_.clauses.push_back({form, take_term(), std::move(right)});
  }

  const Grammar& grammar_;
  std::span<const Token> tokens_;
  Reading reading_;
  Expression term_;
  std::vector<Expression::Index> nodes_;  // Those of term_ that have no parent yet.
};

}  // namespace

Reading read_phrase(const Grammar& grammar, Chart& chart, std::span<const Token> tokens, Chart::Id phrase,
                    Chart::Id swapped) {
  ReadingBuilder builder(grammar, tokens);
  builder.reading().ambiguity = chart.walk(
      phrase, [&](const Chart::Use& use) { builder.visit(use); }, swapped);
  return std::move(builder.reading());
}

}  // namespace lazuli
