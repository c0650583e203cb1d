#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/signature/module.h"
#include "engine/store/limits.h"
#include "engine/store/term.h"

namespace lazuli {

// The terms of one module, in normal form modulo its axioms.
//
// Nothing here collects garbage; only a reduction does. A Term is therefore valid until the next
// reduction, and one that must outlive it is kept in a Root. Building may throw LimitReached.
class Store {
 public:
  Store(std::shared_ptr<const Module> module, const Limits& limits);
  ~Store();

  const Module& module() const;
  const Signature& signature() const;
  Watchdog& watchdog();

  // Applies the axioms and no equation. An associative operator takes any number of arguments.
  Term apply(SymbolId symbol, std::span<const Term> arguments);
  Term apply(SymbolId symbol, std::initializer_list<Term> arguments = {});
  Term build(const Expression& expression);

  Term boolean(bool value);
  Term integer(std::int64_t value);  // For larger ones, see engine/store/big_integer.h.
  Term floating(double value);
  Term string(std::string_view bytes);
  Term concatenate(Term left, Term right);  // Of strings. Appending is amortised O(right).
  Term substring(Term string, std::size_t offset, std::size_t length);  // O(1) when long.
  Term quoted_id(std::string_view name);
  Term variable(std::string_view name, SortId sort);

  SortId sort_of(Term term) const;
  std::optional<std::int64_t> to_int64(Term term) const;  // Nothing for other terms and larger integers.
  double float_of(Term term) const;
  std::string_view text_of(Term term) const;  // Of a string, a quoted identifier or a variable's name.

  // Appends the arguments: all of an associative operator's, and an `iter` operator's with its count.
  void arguments_of(Term term, std::vector<Term>& out) const;

  bool equal(Term left, Term right);
  int compare(Term left, Term right);  // A total order that depends on no address.
  Term intern(Term term);              // Equal terms intern to one word.
};

// Keeps a term alive, and follows it when it moves. Do not root the head of a stream that is being walked.
class Root {
 public:
  Root(Store& store, Term term);
  Root(const Root& other);
  Root& operator=(const Root& other);
  ~Root();

  Term get() const;
  void set(Term term);
};

}  // namespace lazuli
