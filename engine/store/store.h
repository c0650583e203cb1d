#pragma once

#include <absl/functional/function_ref.h>

#include <initializer_list>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/signature/module.h"
#include "engine/store/limits.h"
#include "engine/store/symbol_traits.h"
#include "engine/store/term.h"

namespace lazuli {

class Heap;

// The terms of one module, in normal form modulo its axioms.
//
// Nothing here collects garbage; only a reduction does. A Term is therefore valid until the next
// reduction, and one that must outlive it is kept in a Root. Building may throw LimitReached.
class Store {
 public:
  using VariableValues = absl::FunctionRef<Term(const std::string& name, SortId sort)>;

  Store(std::shared_ptr<const Module> module, const Limits& limits);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store();

  const Module& module() const { return *module_; }
  const Signature& signature() const { return module_->signature; }
  const StatementIndex& statements() const { return statements_; }
  Watchdog& watchdog() { return watchdog_; }
  Heap& heap() { return *heap_; }

  const SymbolTraits& traits(SymbolId symbol) {
    if (traits_[symbol] == nullptr) learn_traits(symbol);
    return *traits_[symbol];
  }

  // Applies the axioms and no equation. An associative operator takes any number of arguments, and an
  // `iter` operator may take a count.
  Term apply(SymbolId symbol, std::span<const Term> arguments);
  Term apply(SymbolId symbol, std::initializer_list<Term> arguments = {}) {
    return apply(symbol, std::span(arguments.begin(), arguments.size()));
  }
  Term build(const Expression& expression);
  Term build(const Expression& expression, VariableValues values);

  Term boolean(bool value) { return apply(value ? data_.true_symbol : data_.false_symbol); }
  Term integer(std::int64_t value);  // For larger ones, see engine/store/big_integer.h.
  Term floating(double value);
  Term string(std::string_view bytes);
  Term concatenate(Term left, Term right);  // Of strings. Appending is amortised O(right).
  Term substring(Term string, std::size_t offset, std::size_t length);  // O(1) when long.
  Term quoted_id(std::string_view name);
  Term variable(std::string_view name, SortId sort);
  // A variable for a pattern or a template: it will never be part of a term that is reduced.
  Term placeholder(std::string_view name, SortId sort);
  // A Bytes node whose `size` bytes the caller fills.
  Node* allocate_bytes(SymbolId symbol, SortId sort, std::size_t size);

  SortId sort_of(Term term) const {
    if (term.is_node()) return term.node()->sort;
    if (!term.is_small()) return data_.handle;
    return term.small_value() > 0 ? data_.positive : term.small_value() == 0 ? data_.zero : data_.negative;
  }
  std::optional<std::int64_t> to_int64(Term term) const;  // Nothing for other terms and larger integers.
  double float_of(Term term) const;
  // Of a string, a quoted identifier or a variable's name.
  std::string_view text_of(Term term) const { return term.node()->bytes(); }

  // Appends the arguments: all of an associative operator's, and an `iter` operator's with its count.
  void arguments_of(Term term, std::vector<Term>& out) const;

  bool equal(Term left, Term right) {
    if (left == right) return true;
    if (!left.is_node() || !right.is_node() || left.node()->label != right.node()->label) return false;
    return (left.node()->flags & right.node()->flags & Node::interned) == 0 &&
           compare_slowly(left, right) == 0;
  }
  // A total order that depends on no address.
  int compare(Term left, Term right) {
    if (left == right) return 0;
    const auto one = static_cast<std::int64_t>(left.bits());
    const auto other = static_cast<std::int64_t>(right.bits());
    if ((one & other & 1) != 0 && (one | other) > 0) return one < other ? -1 : 1;
    return compare_slowly(left, right);
  }
  // Terms are ordered by this first, so those with one symbol on top stand together.
  std::uint64_t rank_of(Term term) const;
  std::uint64_t rank_of_operator(SymbolId symbol) const;

  Term intern(Term term);  // Equal terms intern to one word.

  // Whether a statement applies to integers. Each is then a node, which has room for a sort and flags.
  bool boxes_integers() const { return boxes_integers_; }
  // Whether some variable ranges over a kind, which lets terms of any kind lack a sort.
  bool has_kind_variables() const { return has_kind_variables_; }

  // Recomputes a node's sort from those of its arguments, which memberships may have lowered.
  void refresh_sort(Node* node);

 private:
  void learn_traits(SymbolId symbol);
  Term apply_plain(SymbolId symbol, std::span<const Term> arguments);
  Term apply_binary(SymbolId symbol, Term left, Term right);
  Term apply_iterated(SymbolId symbol, Term argument, Term count);
  SortId plain_sort(const SymbolTraits& traits, std::span<const Term> arguments);
  Term build_literal(const Expression& expression, Expression::Index node);
  Term slice(Node* buffer, std::size_t offset, std::size_t length);
  int compare_slowly(Term left, Term right);

  std::shared_ptr<const Module> module_;
  DataSyntax data_;
  StatementIndex statements_;
  Watchdog watchdog_;
  std::unique_ptr<Heap> heap_;
  std::vector<std::unique_ptr<SymbolTraits>> traits_;  // Learnt on first use.
  bool boxes_integers_;
  bool has_kind_variables_ = false;
};

// Keeps a term alive, and follows it when it moves. Do not root the head of a stream that is being walked.
class Root {
 public:
  Root(Store& store, Term term);
  Root(const Root& other) : roots_(other.roots_), entry_(roots_->insert(roots_->end(), other.get())) {}
  Root& operator=(const Root& other);
  ~Root() { roots_->erase(entry_); }

  Term get() const { return *entry_; }
  void set(Term term) { *entry_ = term; }

 private:
  std::list<Term>* roots_;
  std::list<Term>::iterator entry_;
};

}  // namespace lazuli
