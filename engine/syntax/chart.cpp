#include "engine/syntax/chart.h"

#include <absl/container/inlined_vector.h>

#include "engine/syntax/parse_watch.h"

namespace lazuli {
namespace {

constexpr std::size_t short_run = 3;       // Fewer completions than this are not worth skipping.
constexpr std::size_t run_milestone = 64;  // How often a long run's top is remembered.

}  // namespace

Chart::Outcome Chart::parse(std::span<const Token> tokens, Id nonterminal) {
  tokens_ = tokens;
  goal_ = nonterminal;
  blind_at_ = none;
  return run();
}

std::vector<Chart::Id> Chart::expected_states() {
  blind_at_ = position_;
  run();
  std::vector<Id> states;
  states.reserve(scanning_.size());
  for (const Item& item : scanning_) states.push_back(item.state);
  for (Id i = waiting_from_[position_]; i < waiting_.size(); ++i) states.push_back(waiting_[i].state);
  return states;
}

void Chart::release_memory() {
  waiting_ = std::vector<Item>();
  waiting_from_ = std::vector<Id>();
  derivations_ = std::vector<Derivation>();
  run_tops_.clear();
}

Chart::Outcome Chart::run() {
  waiting_.assign(1, {grammar_.start_state(goal_), 0, none});
  waiting_from_.assign(tokens_.size() + 2, 0);
  scanning_.clear();
  agenda_.clear();
  derivations_.clear();
  rivals_.clear();
  run_tops_.clear();
  duplicates_ = 0;
  position_ = 0;
  look_ahead();

  // An ambiguous phrase can take cubic time, and is an error anyway.
  const std::size_t budget = std::min<std::size_t>(4'000'000 + 16 * tokens_.size(), none / 2);
  Watchdog* const watchdog = ParseWatch::watchdog();
  while (position_ < tokens_.size() && position_ != blind_at_) {
    if (watchdog != nullptr) watchdog->tick();
    if (!shift()) return Outcome::Stuck;
    while (!agenda_.empty()) {
      if (watchdog != nullptr) watchdog->tick();
      const Id phrase = agenda_.back();
      agenda_.pop_back();
      complete(phrase);
      if (duplicates_ + derivations_.size() > budget) return Outcome::TooManyReadings;
    }
  }
  if (scanning_.empty()) return Outcome::Stuck;
  root_ = scanning_.front().derivation;
  return Outcome::Parsed;
}

void Chart::look_ahead() {
  word_ = read_word(grammar_, tokens_, position_);
  const auto& terminals = grammar_.terminals();
  word_starts_phrase_ =
      terminals[word_.spelling].starts != none || terminals[word_.token_class].starts != none;
  ++step_;
  completions_here_ = 0;
  if (!reached_.empty()) reached_.clear();
}

// Reads the current word, unless nothing can.
bool Chart::shift() {
  waiting_from_[position_ + 1] = static_cast<Id>(waiting_.size());
  scanned_.swap(scanning_);
  scanning_.clear();
  for (const Id terminal : {word_.spelling, word_.token_class}) {
    for (Id id = grammar_.terminals()[terminal].starts; id != none; id = grammar_.rule(id).next) {
      if (is_predicted(grammar_.rule(id), position_))
        scanned_.push_back({grammar_.rule(id).first, position_, none});
    }
  }
  if (scanned_.empty()) return false;
  position_ += word_.length;
  waiting_from_[position_] = static_cast<Id>(waiting_.size());
  look_ahead();
  for (const Item& item : scanned_) {
    const Grammar::Element& element = grammar_.element(item.state);
    if (!element.last) {
      keep({item.state + 1, item.origin, item.derivation});
    } else {
      agenda_.push_back(item.derivation != none ? item.derivation
                                                : add({element.rule, none, none, item.origin}));
    }
  }
  return true;
}

void Chart::keep(const Item& item) {
  if (is_viable(item.state))
    (grammar_.element(item.state).terminal == none ? waiting_ : scanning_).push_back(item);
}

bool Chart::is_viable(Id state) const {
  const Id terminal = grammar_.element(state).terminal;
  return (terminal == none ? word_starts_phrase_ : word_.is(terminal)) || position_ == blind_at_;
}

bool Chart::accepts(Id state, Id rule) const {
  const Grammar::Element& element = grammar_.element(state);
  const Grammar::Rule& used = grammar_.rule(rule);
  if (element.nonterminal != used.result) {
    return element.nonterminal == grammar_.of(Grammar::Category::AnyTerm) && grammar_.is_kind(used.result);
  }
  return used.precedence <= element.bound && !(element.excludes_own && element.rule == rule);
}

bool Chart::repeats_here(Id state) const {
  return grammar_.element(state).repeats &&
         (word_.spelling == grammar_.find_terminal(",") || position_ == blind_at_);
}

// Whether the state takes a use of the rule, and can go on after it.
bool Chart::survives(Id state, Id rule) const {
  return accepts(state, rule) &&
         (grammar_.element(state).last || is_viable(state + 1) || repeats_here(state));
}

bool Chart::is_predicted(const Grammar::Rule& rule, Id origin) {
  for (Id i = waiting_from_[origin]; i < waiting_from_[origin + 1]; ++i) {
    if (grammar_.can_begin_with(waiting_[i].state, rule)) return true;
  }
  return false;
}

// Calls `action` with the first state of each rule that can begin with this use of `rule`.
template <typename Action>
void Chart::for_each_left_corner(Id rule, Id origin, Action action) {
  for (const Id list : {grammar_.terminals()[word_.spelling].follows_term,
                        grammar_.juxtapositions(grammar_.rule(rule).result)}) {
    for (Id id = list; id != none; id = grammar_.rule(id).next) {
      const Grammar::Rule& outer = grammar_.rule(id);
      if (survives(outer.first, rule) && is_predicted(outer, origin)) action(outer.first);
    }
  }
}

void Chart::complete(Id phrase) {
  const Id rule = derivations_[phrase].rule;
  const Id origin = derivations_[phrase].origin;
  for (Id i = waiting_from_[origin]; i < waiting_from_[origin + 1]; ++i) {
    if (!survives(waiting_[i].state, rule)) continue;
    const bool long_run = grammar_.element(waiting_[i].state).last && ++completions_here_ > short_run;
    const Id top = long_run ? top_of_run(i) : i;
    advance(waiting_[top], rule, top == i ? phrase : add({none, i, phrase, top}));
  }
  for_each_left_corner(rule, origin, [&](Id state) { advance({state, origin, none}, rule, phrase); });
}

// Moves an item over `child`, a use of `rule`.
void Chart::advance(Item item, Id rule, Id child) {
  if (item.state == grammar_.open_group_state()) {
    for (const Id state : grammar_.group_states(grammar_.rule(rule).result)) {
      const Grammar::Element& closing = grammar_.element(state);
      const bool dot_follows = position_ + 1 < tokens_.size() && tokens_[position_ + 1].text.starts_with('.');
      if (!closing.last && !dot_follows) continue;
      if (const Id id = add_unless_rival(state, {closing.rule, none, child, item.origin}); id != none) {
        keep({state, item.origin, id});
      }
    }
    return;
  }
  const Grammar::Element& element = grammar_.element(item.state);
  const Id id = add_unless_rival(item.state, {element.rule, item.derivation, child, item.origin});
  if (id == none) return;
  if (element.last) {
    agenda_.push_back(id);
    return;
  }
  keep({item.state + 1, item.origin, id});
  // The element before is "," or "(", and scanning does not look at it again.
  if (repeats_here(item.state)) scanning_.push_back({item.state - 1, item.origin, id});
}

// Adds the first derivation that passes this state from its origin to here. A second is noted as its rival.
Chart::Id Chart::add_unless_rival(Id state, Derivation derivation) {
  const auto next = static_cast<Id>(derivations_.size());
  Latest& latest = latest_[state];
  if (latest.step != step_) latest = {step_, derivation.origin, next};
  const Id first = latest.origin == derivation.origin
                       ? latest.derivation
                       : reached_.try_emplace(std::pair(state, derivation.origin), next).first->second;
  if (first == next) return add(derivation);
  ++duplicates_;
  if (rivals_.try_emplace(first, next).second) add(derivation);
  return none;
}

Chart::Id Chart::add(Derivation derivation) {
  derivations_.push_back(derivation);
  return static_cast<Id>(derivations_.size() - 1);
}

// The waiting item that completing this one completes in turn, if that is all that can follow.
Chart::Id Chart::forced_successor(Id waiting) {
  const Id rule = grammar_.element(waiting_[waiting].state).rule;
  const Id origin = waiting_[waiting].origin;
  Id successor = none;
  for (Id i = waiting_from_[origin]; i < waiting_from_[origin + 1]; ++i) {
    if (!survives(waiting_[i].state, rule)) continue;
    if (successor != none || !grammar_.element(waiting_[i].state).last) return none;
    successor = i;
  }
  for_each_left_corner(rule, origin, [&](Id) { successor = none; });
  return successor;
}

Chart::Id Chart::top_of_run(Id waiting) {
  if (position_ == blind_at_) return waiting;
  // Words that no rule goes on with differ only in whether they start a phrase.
  const auto& terminals = grammar_.terminals();
  const Id spelling = terminals[word_.spelling].continues ? word_.spelling : Grammar::unknown_terminal;
  const Id lookahead = 2 * spelling + (word_starts_phrase_ ? 1 : 0);
  absl::InlinedVector<Id, 4> milestones;
  Id top = waiting;
  for (std::size_t length = 0;; ++length) {
    if (const auto known = run_tops_.find(std::pair(top, lookahead)); known != run_tops_.end()) {
      top = known->second;
      break;
    }
    const Id successor = forced_successor(top);
    if (successor == none) break;
    if (length % run_milestone == 0) milestones.push_back(top);
    top = successor;
  }
  for (const Id milestone : milestones) run_tops_[std::pair(milestone, lookahead)] = top;
  return top;
}

// Turns a skipped run into the derivations that it stands for.
Chart::Id Chart::spell_out(Id derivation) {
  const Derivation run = derivations_[derivation];
  if (run.rule != none) return derivation;
  Id child = run.child;
  for (Id waiting = run.previous; waiting != run.origin;) {
    const Item& item = waiting_[waiting];
    const Id rule = grammar_.element(item.state).rule;
    child = add({rule, item.derivation, child, item.origin});
    waiting = waiting_from_[item.origin];
    while (!grammar_.element(waiting_[waiting].state).last || !accepts(waiting_[waiting].state, rule))
      ++waiting;
  }
  return child;
}

std::optional<Chart::Ambiguity> Chart::walk(Id phrase, absl::FunctionRef<void(const Use&)> visit,
                                            Id swapped) {
  struct Task {
    Id phrase;
    Id parent_rule;
    Id visited_before = none;  // Set once its parts are on the stack.
  };
  std::optional<Ambiguity> ambiguity;
  std::vector<Task> tasks{{phrase, none}};
  Id visited = 0;  // Phrases that no parent has taken yet.
  while (!tasks.empty()) {
    const Task task = tasks.back();
    const Derivation use = derivations_[task.phrase];
    tasks.pop_back();
    if (task.visited_before != none) {
      const bool inside_term =
          task.parent_rule != none && grammar_.is_kind(grammar_.rule(task.parent_rule).result);
      visit({use.rule, use.origin, visited - task.visited_before,
             !inside_term && grammar_.is_kind(grammar_.rule(use.rule).result)});
      visited = task.visited_before + 1;
      continue;
    }
    if (use.rule != task.parent_rule || !grammar_.rule(use.rule).flattens) {
      tasks.push_back({task.phrase, task.parent_rule, visited});
    }
    for (Id link = task.phrase; link != none; link = derivations_[link].previous) {
      if (!rivals_.empty() && rivals_.contains(link)) ambiguity = {task.phrase, link, use.origin};
      if (link == swapped) link = rivals_[link];
      if (derivations_[link].child != none) tasks.push_back({spell_out(derivations_[link].child), use.rule});
    }
  }
  return ambiguity;
}

}  // namespace lazuli
