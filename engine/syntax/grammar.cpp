#include "engine/syntax/grammar.h"

#include <absl/container/flat_hash_set.h>

#include "engine/syntax/operator_name.h"

namespace lazuli {

// Writes one rule at a time: begin(...).token(...).argument(...).end().
class Grammar::Builder {
 public:
  explicit Builder(Grammar& grammar) : grammar_(grammar), signature_(grammar.signature()) {}

  void add_all(const VariableSorts& variables) {
    add_groups();
    add_literals();
    add_variables(variables);
    for (SymbolId id = first_operator; id < signature_.symbol_count(); ++id) add_symbol(id);
    add_clauses();
    add_statements();
    for (Id goal = 0; goal < grammar_.nonterminals_.size(); ++goal) {
      grammar_.nonterminals_[goal].start_state =
          begin({}).argument(goal).terminal(end_terminal).end_unfiled();
    }
  }

 private:
  Builder& begin(Rule rule) {
    rule.first = static_cast<Id>(grammar_.elements_.size());
    grammar_.rules_.push_back(rule);
    return *this;
  }
  Builder& begin(Category category, Role role = Role::Structure) {
    return begin({role, grammar_.of(category)});
  }

  Builder& add(Element element) {
    element.rule = static_cast<Id>(grammar_.rules_.size() - 1);
    grammar_.elements_.push_back(element);
    return *this;
  }
  Builder& terminal(Id id) {
    if (grammar_.elements_.size() > grammar_.rules_.back().first) grammar_.terminals_[id].continues = true;
    return add({.terminal = id});
  }
  Builder& token(std::string_view text) { return terminal(intern(text)); }
  Builder& tokens(std::span<const std::string_view> texts) {
    for (const std::string_view text : texts) token(text);
    return *this;
  }
  Builder& argument(Id nonterminal, int bound = any_precedence) {
    return add({.nonterminal = nonterminal, .bound = bound});
  }
  Builder& part(Category category) { return argument(grammar_.of(category)); }

  Id end_unfiled() {
    grammar_.elements_.back().last = true;
    return grammar_.rules_.back().first;
  }

  // Files the rule under the first thing that calls for it.
  void end() {
    const Id state = end_unfiled();
    const Element& first = grammar_.elements_[state];
    Rule& rule = grammar_.rules_.back();
    if (first.terminal != none) {
      rule.next = std::exchange(grammar_.terminals_[first.terminal].starts, first.rule);
      return;
    }
    grammar_.nonterminals_[rule.result].left_corners.push_back(state);
    const Id second = first.last ? none : grammar_.elements_[state + 1].terminal;
    rule.next = std::exchange(second == none ? grammar_.nonterminals_[first.nonterminal].juxtapositions
                                             : grammar_.terminals_[second].follows_term,
                              first.rule);
  }

  Id new_terminal(std::string_view text = {}) {
    grammar_.terminals_.push_back({text});
    return static_cast<Id>(grammar_.terminals_.size() - 1);
  }
  Id intern(std::string_view text) {
    Id& id = text.size() == 1 ? grammar_.one_byte_terminals_[static_cast<unsigned char>(text[0])]
                              : grammar_.terminal_ids_[text];
    if (id == unknown_terminal) id = new_terminal(text);
    return id;
  }

  bool ignores(Rigour rigour) const { return grammar_.rigour_ == rigour; }

  void add_groups() {
    begin(Category::AnyTerm).token("(").part(Category::AnyTerm).token(")").end();
    grammar_.open_group_state_ = grammar_.rules_.back().first + 1;
    for (Id kind = 0; kind < grammar_.kind_count_; ++kind) {
      const Id qualifier = new_terminal();
      const Id plain = begin({Role::Group, kind}).token(")").end_unfiled();
      const Id qualified = begin({Role::Qualified, kind}).token(")").terminal(qualifier).end_unfiled();
      grammar_.kinds_.push_back({new_terminal(), qualifier, {plain, qualified}});
    }
  }

  void add_literal(LiteralForm form, SymbolId symbol, SortId sort) {
    if (sort == no_sort) return;
    const Id id = grammar_.literal_terminals_[static_cast<int>(form)] = new_terminal();
    begin({Role::Literal, grammar_.of_sort(sort), 0, symbol}).terminal(id).end();
  }

  void add_literals() {
    const DataSyntax& data = signature_.data();
    add_literal(LiteralForm::Natural, integer_symbol, data.positive);
    add_literal(LiteralForm::Negative, integer_symbol, data.negative);
    add_literal(LiteralForm::Rational, data.division, data.division == no_symbol ? no_sort : data.positive);
    add_literal(LiteralForm::Float, float_symbol, data.any_float);
    add_literal(LiteralForm::String, string_symbol, data.string);
    add_literal(LiteralForm::QuotedId, quoted_id_symbol, data.quoted_id);
  }

  void add_variables(const VariableSorts& variables) {
    for (Id kind = 0; kind < grammar_.kind_count_; ++kind) {
      begin({Role::InlineVariable, kind}).terminal(grammar_.kinds_[kind].variable).end();
    }
    for (const auto& [name, sort] : variables) {
      begin({.role = Role::DeclaredVariable, .result = grammar_.of_sort(sort), .sort = sort})
          .token(name)
          .end();
    }
  }

  // A constant `0` among the integers is the literal.
  bool repeats_literal(const Symbol& symbol) const {
    const SortId zero = signature_.data().zero;
    return symbol.name == "0" && symbol.arity() == 0 && zero != no_sort &&
           signature_.sorts().kind_of(zero) == symbol.range;
  }

  void add_symbol(SymbolId id) {
    const Symbol& symbol = signature_.symbol(id);
    if (repeats_literal(symbol)) return;
    const SymbolSyntax syntax = syntax_of(signature_, id);
    if (ignores(Rigour::IgnoreKinds) && !seen_.emplace(symbol.name, syntax.precedence, symbol.arity()).second)
      return;
    const Rule prefix{Role::Application, grammar_.of_kind(symbol.range), 0, id};
    if (syntax.mixfix) add_mixfix(prefix, symbol, syntax);
    if (symbol.attributes.tested_sort != no_sort) return;
    if (!syntax.mixfix || syntax.tokens.size() > 1 || ignores(Rigour::IgnoreKinds)) {
      begin(prefix).token(symbol.name).prefix_arguments(symbol).end();
    }
    if (!syntax.mixfix && syntax.tokens.size() > 1 && count_underscores(symbol.name) == 0) {
      begin(prefix).tokens(syntax.tokens).prefix_arguments(symbol).end();
    }
    if (symbol.attributes.iterated) add_iteration(prefix, symbol);
  }

  void add_iteration(Rule rule, const Symbol& symbol) {
    const Id name = intern(symbol.name);
    const Id known = grammar_.terminals_[name].iterated;
    const Id iterated = known == none ? new_terminal() : known;
    grammar_.terminals_[name].iterated = iterated;
    rule.role = Role::Iteration;
    begin(rule).terminal(iterated).prefix_arguments(symbol).end();
  }

  Builder& prefix_arguments(const Symbol& symbol) {
    const int bound = ignores(Rigour::IgnorePrecedence) ? any_precedence : argument_precedence;
    if (ignores(Rigour::IgnoreKinds)) {
      return token("(").add({.nonterminal = 0, .bound = bound, .repeats = true}).token(")");
    }
    if (symbol.arity() == 0) return *this;
    for (int i = 0; i < symbol.arity(); ++i) token(i == 0 ? "(" : ",").argument(symbol.domain[i], bound);
    grammar_.elements_.back().repeats = symbol.attributes.associative;
    return token(")");
  }

  void add_loose_comma(Rule rule) {
    rule.precedence = std::max(rule.precedence, argument_precedence + 1);
    begin(rule).argument(0, rule.precedence - 1).token(",").argument(0, rule.precedence).end();
  }

  void add_mixfix(Rule rule, const Symbol& symbol, const SymbolSyntax& syntax) {
    rule.precedence = ignores(Rigour::IgnorePrecedence) ? 0 : syntax.precedence;
    // Without kinds to tell, a comma among arguments is most likely to part them.
    if (ignores(Rigour::IgnoreKinds) && symbol.name == "_,_") return add_loose_comma(rule);
    rule.flattens = symbol.attributes.associative && grammar_.rigour_ == Rigour::Exact;
    begin(rule);
    std::size_t place = 0;
    for (const std::string_view text : syntax.tokens) {
      if (text != "_") {
        token(text);
        continue;
      }
      argument(grammar_.of_kind(symbol.domain[place]),
               ignores(Rigour::IgnorePrecedence) ? any_precedence : syntax.bounds[place]);
      ++place;
    }
    if (symbol.attributes.associative && syntax.starts_with_argument() && syntax.ends_with_argument()) {
      Element& left = grammar_.elements_[grammar_.rules_.back().first];
      Element& right = grammar_.elements_.back();
      const bool keeps_left = right.bound < rule.precedence || right.bound > left.bound;
      if (left.bound >= rule.precedence) (keeps_left ? right : left).excludes_own = true;
    }
    end();
  }

  void add_clauses() {
    for (Id kind = 0; kind < grammar_.kind_count_; ++kind) {
      begin(Category::Equation, Role::Equal).argument(kind).token("=").argument(kind).end();
      begin(Category::Fragment, Role::Assign).argument(kind).token(":=").argument(kind).end();
      begin(Category::MatchHead, Role::Assign).argument(kind).token("<=?").argument(kind).end();
    }
    const SortOrder& sorts = signature_.sorts();
    for (int index = 0; index < sorts.sort_count(); ++index) {
      const auto sort = static_cast<SortId>(index);
      if (sorts.is_error_sort(sort)) continue;
      const Rule rule{.role = Role::HasSort, .result = grammar_.of(Category::Membership), .sort = sort};
      const auto name = mixfix_tokens(sorts.name(sort));
      begin(rule).argument(grammar_.of_sort(sort)).token(":").tokens(name).end();
      if (name.size() > 1)
        begin(rule).argument(grammar_.of_sort(sort)).token(":").token(sorts.name(sort)).end();
    }
    if (const SymbolId truth = signature_.data().true_symbol; truth != no_symbol) {
      begin(Category::Fragment, Role::Truth).argument(grammar_.of_kind(signature_.symbol(truth).range)).end();
    }
  }

  void add_statements() {
    using enum Category;
    begin(Fragment).part(Equation).end();
    begin(Fragment).part(Membership).end();
    begin(Conjunction).part(Fragment).end();
    begin(Conjunction).part(Conjunction).token("/\\").part(Fragment).end();
    begin(ConditionalEquation).part(Equation).token("if").part(Conjunction).end();
    begin(ConditionalMembership).part(Membership).token("if").part(Conjunction).end();
    begin(Match).part(MatchHead).end();
    begin(Match).part(MatchHead).token("such").token("that").part(Conjunction).end();
    begin(Match).part(MatchHead).token("s.t.").part(Conjunction).end();
  }

  Grammar& grammar_;
  const Signature& signature_;
  absl::flat_hash_set<std::tuple<std::string_view, int, int>> seen_;
};

Grammar::Grammar(const Signature& signature, const VariableSorts& variables, Rigour rigour)
    : signature_(&signature),
      rigour_(rigour),
      kind_count_(rigour == Rigour::IgnoreKinds ? 1 : signature.sorts().kind_count()),
      terminals_(2),
      nonterminals_(of(Category::Count)) {
  const std::size_t rules = 2 * signature.symbol_count() + 8 * kind_count_ + variables.size() + 32;
  rules_.reserve(rules);
  elements_.reserve(4 * rules);
  terminal_ids_.reserve(signature.symbol_count());
  Builder(*this).add_all(variables);
}

Grammar::Id Grammar::find_terminal(std::string_view text) const {
  if (text.size() == 1) return one_byte_terminals_[static_cast<unsigned char>(text[0])];
  const auto found = terminal_ids_.find(text);
  return found == terminal_ids_.end() ? unknown_terminal : found->second;
}

Grammar::Id Grammar::reach_of(const Element& goal) {
  const auto [entry, added] =
      reach_ids_.try_emplace(std::pair(goal.nonterminal, goal.bound), static_cast<Id>(reaches_.size()));
  if (!added) return entry->second;
  reaches_.resize(reaches_.size() + nonterminals_.size(), -1);
  std::int16_t* const reach = &reaches_[entry->second];
  std::vector<Id> pending;
  const auto raise = [&](Id nonterminal, int bound) {
    if (reach[nonterminal] >= bound) return;
    reach[nonterminal] = static_cast<std::int16_t>(bound);
    pending.push_back(nonterminal);
  };
  raise(of(Category::AnyTerm), any_precedence);  // Whatever is wanted may begin with "(".
  raise(goal.nonterminal, goal.bound);
  if (goal.nonterminal == of(Category::AnyTerm)) std::fill_n(reach, kind_count_, any_precedence);
  while (!pending.empty()) {
    const Id nonterminal = pending.back();
    pending.pop_back();
    for (const Id state : nonterminals_[nonterminal].left_corners) {
      const Element& corner = elements_[state];
      if (rules_[corner.rule].precedence <= reach[nonterminal]) raise(corner.nonterminal, corner.bound);
    }
  }
  return entry->second;
}

}  // namespace lazuli
