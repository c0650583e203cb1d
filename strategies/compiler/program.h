#pragma once

#include <memory>
#include <vector>

#include "strategies/builtin_call.h"
#include "strategies/compiler/bytecode.h"
#include "strategies/compiler/sort_inference.h"
#include "strategies/compiler/specialisation.h"
#include "strategies/compiler/survey.h"
#include "strategies/meter.h"
#include "strategies/rule.h"
#include "strategies/strategy.h"

namespace lazuli {

// What the compiler knows of an operator.
struct Operator {
  Strategy strategy;
  Primitive primitive = Primitive::None;
  std::vector<std::uint32_t> equations;
  // A first equation `X ; X = X` is not among them: merging drops the duplicates of this sort instead.
  SortId idempotent_sort = no_sort;
};

// The procedures of a module, each compiled when it is first called, and what they use as they run.
class Program {
 public:
  Program(Store& store, const BuiltinTable& builtins, Meter& meter, bool counts_statements, bool optimises);

  const Procedure& procedure(ProcedureId id) {
    if (procedures_[id] == nullptr) compile(id);
    return *procedures_[id];
  }
  std::size_t procedure_count() const { return procedures_.size(); }

  Store& store() { return store_; }
  Meter& meter() { return meter_; }
  RuleBook& rules() { return rules_; }
  Survey& survey() { return survey_; }
  Specialisations& specialisations() { return specialisations_; }
  const SortInference& sorts() const { return sorts_; }
  const Operator& operator_of(SymbolId symbol);
  BuiltinCall builtin_of(SymbolId symbol) { return {store_, builtins_, symbol}; }
  bool counts_statements() const { return counts_statements_; }
  // Without that, nothing is inlined, so a filter that skips elements may need stack.
  bool optimises() const { return optimises_; }

  // Where a service leaves further results, for Fetch.
  Term* results() { return results_.get(); }

 private:
  void compile(ProcedureId id);

  Store& store_;
  const BuiltinTable& builtins_;
  Meter& meter_;
  bool counts_statements_;
  bool optimises_;
  RuleBook rules_;
  SortInference sorts_;
  Survey survey_;
  Specialisations specialisations_;
  std::vector<std::unique_ptr<Operator>> operators_;
  std::vector<std::unique_ptr<Procedure>> procedures_;
  std::unique_ptr<Term[]> results_;
};

}  // namespace lazuli
