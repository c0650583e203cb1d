#pragma once

// A left-corner chart parser with one word of lookahead.
//
// A rule is started only when its first token or subterm has been read, and only if something that waits
// at that place can begin with it. An item that the next word rules out is never stored, so an unambiguous
// phrase costs a few steps a token. Long right-nested chains are kept linear by Leo's method: a run of
// completions that offers no choice is skipped, and spelt out only if it is part of the final reading.

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>

#include <optional>
#include <span>
#include <vector>

#include "engine/syntax/word.h"

namespace lazuli {

class Chart {
 public:
  using Id = Grammar::Id;
  static constexpr Id none = Grammar::none;

  enum class Outcome { Parsed, Stuck, TooManyReadings };

  // A use of a rule in a reading.
  struct Use {
    Id rule;
    Id begin;         // Its first token.
    Id part_count;    // Its subphrases, which were visited just before it.
    bool whole_term;  // It is a term, and not part of a larger one.
  };

  // The derivation `fork`, within the subphrase `phrase`, has a rival.
  struct Ambiguity {
    Id phrase;
    Id fork;
    Id begin;
  };

  explicit Chart(Grammar& grammar) : grammar_(grammar), latest_(grammar.state_count()) {}

  Outcome parse(std::span<const Token> tokens, Id nonterminal);

  // After Parsed: the whole phrase.
  Id root() const { return root_; }

  // After a failure: the token at which it came, and the states that could have read on from there.
  Id position() const { return position_; }
  std::vector<Id> expected_states();

  // Visits one reading of a phrase, parts first, taking the rival at `swapped`. Returns an ambiguity in it.
  std::optional<Ambiguity> walk(Id phrase, absl::FunctionRef<void(const Use&)> visit, Id swapped = none);

  // Forgets the last phrase, whose tables are otherwise reused for the next.
  void release_memory();

 private:
  // A rule read from the token `origin` up to `state`.
  struct Item {
    Id state;
    Id origin;
    Id derivation;
  };

  // A rule's subphrases so far, as a list from the last to the first. When complete it is a subphrase.
  // Without a rule it is a skipped run: `child` completes the item `previous`, and so on below the item
  // `origin`.
  struct Derivation {
    Id rule;
    Id previous;
    Id child;
    Id origin;
  };

  // The first derivation that reached a state at the current position.
  struct Latest {
    std::uint64_t step = 0;
    Id origin = 0;
    Id derivation = 0;
  };

  Outcome run();
  void look_ahead();
  bool shift();
  void complete(Id phrase);
  void advance(Item item, Id rule, Id child);
  Id add_unless_rival(Id state, Derivation derivation);
  void keep(const Item& item);

  bool accepts(Id state, Id rule) const;
  bool is_viable(Id state) const;
  bool repeats_here(Id state) const;
  bool survives(Id state, Id rule) const;
  bool is_predicted(const Grammar::Rule& rule, Id origin);
  template <typename Action>
  void for_each_left_corner(Id rule, Id origin, Action action);

  Id forced_successor(Id waiting);
  Id top_of_run(Id waiting);
  Id spell_out(Id derivation);
  Id add(Derivation derivation);

  Grammar& grammar_;
  std::span<const Token> tokens_;
  Id goal_ = none;
  Id position_ = 0;
  Id blind_at_ = none;  // Where the lookahead is ignored, to learn what was expected.
  Word word_;
  bool word_starts_phrase_ = false;
  std::uint64_t step_ = 0;  // Counts positions over all parses, so that latest_ needs no clearing.
  Id root_ = none;

  std::vector<Item> waiting_;     // Items before a nonterminal, by position.
  std::vector<Id> waiting_from_;  // For each position, where its items begin.
  std::vector<Item> scanning_;    // Items before the current word.
  std::vector<Item> scanned_;
  std::vector<Id> agenda_;  // Subphrases that end here and are yet to be used.
  std::size_t completions_here_ = 0;

  std::vector<Derivation> derivations_;
  std::vector<Latest> latest_;
  absl::flat_hash_map<std::pair<Id, Id>, Id> reached_;  // Further derivations, by state and origin.
  absl::flat_hash_map<Id, Id> rivals_;
  std::size_t duplicates_ = 0;
  absl::flat_hash_map<std::pair<Id, Id>, Id> run_tops_;  // By waiting item and class of lookahead.
};

}  // namespace lazuli
