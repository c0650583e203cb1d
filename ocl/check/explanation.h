#pragma once

// Explains why a Boolean expression has the wrong value. Its logical skeleton is compiled part by part, and
// the parts are then evaluated again, by the same equations, to see which is to blame.

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "ocl/binding/binding.h"
#include "ocl/check/report.h"

namespace lazuli::ocl {

// A Boolean expression as an operator on the variables in its scope, and the same for its parts.
struct Probe {
  enum class Form { Leaf, And, Or, Implies, Not, If, Let, ForAll, Exists, Unique };

  Form form = Form::Leaf;
  Query query;
  std::vector<Probe> parts;
  // What a leaf compares, a `let` binds or a quantifier ranges over. Of `isUnique`, the value that repeats,
  // and then with that in scope the elements that have it.
  std::vector<Query> operands;
  std::vector<std::string> variables;  // A quantifier's.
  std::optional<Query>
      suspects;              // The part of a quantifier's source that holds its first variable's witnesses.
  bool is_constant = false;  // It uses no variable, so every object has the same explanation.
};

// Throws Refusal if the expression has an error, or is no Boolean.
Probe compile_probe(const ModelScope& scope, Program& program, const std::vector<Parameter>& parameters,
                    const Syntax& expression, Diagnostics& warnings);

class Explainer {
 public:
  // With `take`, a value is shown with so many elements of each collection, however long that makes it.
  Explainer(const Binding& binding, Evaluation& evaluation, std::optional<std::size_t> take = std::nullopt);

  std::function<void()> on_verdict;  // If set, `judge` calls it before it explains anything.

  // Nothing if the probe is true of these arguments. Throws LimitReached, and Refusal for a stuck term.
  std::optional<Violation> judge(const Probe& probe, std::span<const Term> arguments);

  // The value of another query on the arguments that were last judged, a String without its quotes.
  std::string text_of(const Query& query);

 private:
  enum class Truth { False, True, Null, Invalid };

  Term run(const Query& query);
  Truth truth_of(const Query& query, Term value);
  Truth truth_of(const Probe& probe) { return truth_of(probe.query, run(probe.query)); }
  std::string shown(const Query& query, Term value);
  void explain(const Probe& probe, Truth value);
  void explain_afresh(const Probe& probe, Truth value);
  void explain_repetition(const Probe& probe);
  void explain_junction(const Probe& probe, Truth value);
  bool explain_quantifier(const Probe& probe, Truth value);
  bool find_witness(const Probe& probe, std::size_t variable, Truth value, std::size_t& budget);
  void explain_leaf(const Probe& probe, Truth value);
  void note_part(const Probe& probe, Truth value);

  const Binding& binding_;
  Evaluation& evaluation_;
  Store& store_;
  std::optional<std::size_t> take_;
  SymbolId yes_, no_, null_, as_stream_;
  std::vector<Root> scope_;
  std::vector<Term> arguments_;
  std::vector<Reason> reasons_;
  std::map<const Probe*, std::vector<Reason>> constant_reasons_;
};

}  // namespace lazuli::ocl
