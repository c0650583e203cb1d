#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/syntax/literals.h"
#include "engine/syntax/symbol_syntax.h"
#include "engine/syntax/term_parser.h"

namespace lazuli {

// A signature's syntax as a context-free grammar with precedences. Each kind is a nonterminal.
class Grammar {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = 0xFFFFFFFF;

  // The looser grammars accept more, and serve to explain why the exact one rejects a phrase.
  enum class Rigour { Exact, IgnorePrecedence, IgnoreKinds };

  // The nonterminals that follow the kinds.
  enum class Category {
    AnyTerm,
    Equation,
    Membership,
    ConditionalEquation,
    ConditionalMembership,
    Match,
    MatchHead,
    Fragment,
    Conjunction,
    Count,
  };

  // What a use of a rule means.
  enum class Role : std::uint8_t {
    Structure,  // Nothing but its parts.
    Group,      // (t)
    Qualified,  // (t).Sort
    Application,
    Iteration,  // f^3(t)
    Literal,
    DeclaredVariable,
    InlineVariable,
    Equal,
    Assign,
    HasSort,
    Truth,  // A Boolean term as a condition.
  };

  struct Rule {
    Role role = Role::Structure;
    Id result = none;
    int precedence = 0;
    SymbolId symbol = no_symbol;
    SortId sort = no_sort;
    bool flattens = false;  // Its uses inside itself merge into one.
    Id first = 0;           // Its first element.
    Id next = none;         // In the one list that it is filed in.
  };

  // One place in a rule. Its index is the state of a parse that is about to read it.
  struct Element {
    Id terminal = none;
    Id nonterminal = none;
    int bound = any_precedence;
    Id rule = 0;
    bool last = false;
    bool repeats = false;       // A comma and another such argument may follow.
    bool excludes_own = false;  // Not a use of the same rule: an associative chain has one bracketing.
    Id reach = none;            // Into reaches_, once it is needed.
  };

  // A token, or a class of tokens such as the strings.
  struct Terminal {
    std::string_view text;
    Id starts = none;        // The rules that begin with it.
    Id follows_term = none;  // The rules that begin with a nonterminal and then it.
    Id iterated = none;      // The class of `text^N`.
    bool continues = false;  // It stands after the beginning of some rule.
  };

  static constexpr Id unknown_terminal = 0;
  static constexpr Id end_terminal = 1;

  // The signature and the variables must outlive the grammar.
  Grammar(const Signature& signature, const VariableSorts& variables, Rigour rigour = Rigour::Exact);

  const Signature& signature() const { return *signature_; }
  const Rule& rule(Id id) const { return rules_[id]; }
  const Element& element(Id state) const { return elements_[state]; }
  std::size_t state_count() const { return elements_.size(); }
  const std::vector<Terminal>& terminals() const { return terminals_; }

  Id of_kind(KindId kind) const { return rigour_ == Rigour::IgnoreKinds ? 0 : kind; }
  Id of_sort(SortId sort) const { return of_kind(signature_->sorts().kind_of(sort)); }
  Id of(Category category) const { return kind_count_ + static_cast<Id>(category); }
  bool is_kind(Id nonterminal) const { return nonterminal < kind_count_; }

  // Each gives unknown_terminal where there is none.
  Id find_terminal(std::string_view text) const;
  Id literal_terminal(LiteralForm form) const { return literal_terminals_[static_cast<int>(form)]; }
  Id variable_terminal(SortId sort) const { return kinds_[of_sort(sort)].variable; }
  Id qualifier_terminal(SortId sort) const { return kinds_[of_sort(sort)].qualifier; }

  // The state that reads a whole phrase of this nonterminal.
  Id start_state(Id nonterminal) const { return nonterminals_[nonterminal].start_state; }

  // The rules that begin with this nonterminal and do not go on with a token.
  Id juxtapositions(Id nonterminal) const { return nonterminals_[nonterminal].juxtapositions; }

  // One state reads the term after any "(". These are the states that follow it, by the term's kind.
  Id open_group_state() const { return open_group_state_; }
  std::array<Id, 2> group_states(Id kind) const { return kinds_[kind].group_states; }

  // Whether what this state reads can begin with a use of the rule.
  bool can_begin_with(Id state, const Rule& rule) {
    if (elements_[state].reach == none) elements_[state].reach = reach_of(elements_[state]);
    return reaches_[elements_[state].reach + rule.result] >= rule.precedence;
  }

 private:
  class Builder;

  struct Nonterminal {
    Id start_state = none;
    Id juxtapositions = none;
    std::vector<Id> left_corners;  // The first elements of its rules, where they are nonterminals.
  };

  struct KindSyntax {
    Id variable = none;
    Id qualifier = none;
    std::array<Id, 2> group_states{};
  };

  Id reach_of(const Element& goal);

  const Signature* signature_;
  Rigour rigour_;
  Id kind_count_;
  std::vector<Rule> rules_;
  std::vector<Element> elements_;
  std::vector<Terminal> terminals_;
  std::vector<Nonterminal> nonterminals_;
  std::vector<KindSyntax> kinds_;
  absl::flat_hash_map<std::string_view, Id> terminal_ids_;
  std::array<Id, 256> one_byte_terminals_{};
  std::array<Id, 7> literal_terminals_{};
  Id open_group_state_ = none;

  // A reach gives, for each nonterminal, the highest precedence with which it can begin a goal, or -1.
  std::vector<std::int16_t> reaches_;
  absl::flat_hash_map<std::pair<Id, int>, Id> reach_ids_;
};

}  // namespace lazuli
