#pragma once

#include <absl/container/flat_hash_set.h>

#include <vector>

#include "strategies/compiler/emitter.h"
#include "strategies/compiler/program.h"

namespace lazuli {

// Emits the code that builds and reduces right sides and conditions.
//
// It works on interned terms whose variables are placeholders for registers. The store so brings each
// expression into normal form modulo the axioms, and a subterm that stands twice is one word, which makes it
// a key under which to find its value the second time.
class ExpressionCompiler {
 public:
  // Says, while it lasts, that the code which follows will need these terms, but for the one at `except`.
  class Pending {
   public:
    Pending(ExpressionCompiler& expressions, std::span<const Term> terms, int except = -1);
    Pending(const Pending&) = delete;
    Pending& operator=(const Pending&) = delete;
    ~Pending() { terms_.resize(size_); }

   private:
    std::vector<Term>& terms_;
    std::size_t size_;
  };

  ExpressionCompiler(Program& program, Emitter& emitter)
      : program_(program), store_(program.store()), emitter_(emitter) {}

  Program& program() { return program_; }
  Emitter& emitter() { return emitter_; }

  Term placeholder_for(Operand operand, KindId kind);
  // A placeholder for the result of a service that cannot fail, which is called only where it is needed.
  Term defer(Service service, std::vector<Operand> operands, Facts facts, KindId kind);
  // The expression with `values` for its variables. A huge one is built at once, and gives a placeholder.
  Term translate(const Expression& expression, const VariableTable& variables, std::span<const Term> values);

  // The term's normal form. In tail position the code may return it instead.
  Operand reduce(Term term, bool is_tail = false);
  // The same for an application, with fewer means: no procedure for its nest; and no inlining either.
  Operand reduce_unspecialised(Term application, bool is_tail);
  Operand reduce_by_call(Term application, bool is_tail);
  // The normal form as a *value*: constructors that are not built yet, over registers and constants.
  Term evaluate(Term term);
  // The term as it is written.
  Operand suspend(Term term);
  // An application to values that no equation rewrites.
  Operand stuck(Term application);

  // Every subterm of what is Pending.
  absl::flat_hash_set<Term> needed_later() const;
  // What only some branches reduce is forgotten where they meet. If it is needed later, it must have a slot.
  // `first` is reduced before they part.
  void share_before_branching(std::span<const Term> terms, Term first = Term::small(0));

  // Falls through if the term reduces to true. If it is stuck, `stuck_value` gets its normal form.
  struct Outcomes {
    Label if_false;
    Label if_stuck;
    Operand stuck_value;
  };
  void decide(Term term, const Outcomes& outcomes);

  Operand force(Operand term, bool is_tail = false) { return demand(term, Role::Force, is_tail); }
  Operand settle(Operand term, bool is_tail = false) { return demand(term, Role::Settle, is_tail); }
  Operand call(SymbolId symbol, Role role, std::vector<Operand> arguments, bool is_tail = false);
  Operand call(ProcedureId id, std::vector<Operand> arguments, Facts result, bool is_tail);
  Operand load(Operand node, int field, Facts facts);
  // A node of a free operator; a suspended one may be given its normal form.
  Operand build(SymbolId symbol, std::vector<Operand> arguments, bool is_normal, Operand normal_form = {});
  Operand apply_axioms(SymbolId symbol, std::vector<Operand> arguments);
  // Applies an operator to arguments of which its first stage's are reduced, and reduces the result.
  Operand apply(SymbolId symbol, std::vector<Operand> arguments, bool is_tail);
  // The same for an associative operator, by way of its axioms alone.
  Operand apply_associative(SymbolId symbol, std::vector<Operand> arguments, bool is_tail);

  // Any term of the kind, or of the kind of a symbol's results.
  Facts any_of_kind(KindId kind, bool is_normal) const { return {program_.sorts().of_kind(kind), is_normal}; }
  Facts any_result(SymbolId symbol, bool is_normal) const;
  void count_builtin() { emitter_.emit({.opcode = Opcode::CountBuiltin}); }

  // The sorts that the term may have as it is written.
  SortSet sorts_as_written(Term term);
  // Whether no code is needed for the term as it is written.
  bool is_ready(Term term);
  bool is_value(Term term);
  // Whether it has been neither built nor reduced.
  bool is_fresh(Term term);
  bool has_unbuilt_call(Term term) {
    return term.symbol() >= first_operator && summary_of(term).is_suspended;
  }
  // Too large to walk as a tree.
  bool is_large(Term term);
  KindId kind_of(Term term) const { return store_.signature().sorts().kind_of(store_.sort_of(term)); }
  Term make(SymbolId symbol, std::span<const Term> arguments) {
    return store_.intern(store_.apply(symbol, arguments));
  }
  std::vector<Term> arguments_of(Term term) const;
  std::vector<SymbolId>& operators_being_inlined() { return inlining_; }

 private:
  // Of a term with all that is inside it.
  struct Summary {
    bool is_open = false;
    bool is_suspended = false;
    std::size_t size = 1;
  };

  struct Deferred {
    Service service;
    std::vector<Operand> operands;
    Facts facts;
  };

  Operand operand_of(Term placeholder);
  Facts facts_of(Term placeholder);
  Summary summary_of(Term term);
  bool has_known_part(Term term);
  bool evaluate_arguments(SymbolId symbol, std::vector<Term>& arguments);
  Operand demand(Operand term, Role role, bool is_tail);
  Operand reduce_application(Term term, bool is_tail);
  Operand instantiate(Term term);
  std::vector<SortSet> sorts_of(std::span<const Operand> operands) const;

  Program& program_;
  Store& store_;
  Emitter& emitter_;
  absl::flat_hash_map<Term, Summary> summaries_;
  absl::flat_hash_map<Term, Deferred> deferred_;
  std::vector<Term> pending_;
  std::vector<SymbolId> inlining_;
};

}  // namespace lazuli
