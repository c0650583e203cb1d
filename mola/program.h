#pragma once

// A checked program. Its patterns and expressions are queries for the rewriter; what is left here is the flow
// between them, and the changes to make.

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "ocl/evaluate/compiler.h"
#include "ocl/model/value.h"

namespace lazuli::mola {

// A place in a diagram's frame, for a parameter, a variable or an element.
using SlotId = std::uint32_t;
using QueryId = std::uint32_t;

// A procedure of the embedding program. It is given objects or nulls.
using ExternalResult = std::variant<std::monostate, bool, std::int64_t, double, std::string>;
using External = std::function<ExternalResult(std::span<const model::Value>)>;
using Externals = std::map<std::string, External>;

// What a query may read of the model.
struct Footprint {
  std::vector<model::FeatureId> features;
  std::vector<model::ClassifierId> listed;   // Classes whose instances it lists.
  std::vector<model::ClassifierId> reached;  // Classes whose objects it lists or navigates to.
  bool is_unknown = false;
};

struct Query {
  ocl::Query plain;
  // The same with indexes that last from call to call, in `memo` operators from `first_symbol` to before
  // `end_symbol`.
  std::optional<ocl::Query> indexed;
  SymbolId first_symbol = 0;
  SymbolId end_symbol = 0;
  std::vector<SlotId> inputs;
  Footprint footprint;
};

// A name that must hold an object when it is reached.
struct Use {
  SlotId slot = 0;
  Span span;
};

// A match is a list of objects, one for each slot of `matched`.
struct Search {
  std::vector<Use> references;
  std::vector<SlotId> matched;   // In a loop, the first is its variable.
  std::optional<QueryId> query;  // The first match; in a loop with a variable, all. None if it cannot fail.
  std::optional<QueryId> again;  // In a loop, the first match that has the variable's present value.
};

struct Creation {
  SlotId slot = 0;
  model::ClassifierId type = model::no_id;
  std::vector<Use> ends;  // For an association class.
  Span span;
};

struct Assignment {
  Use target;
  model::FeatureId attribute = model::no_id;  // Without one, the slot itself is assigned.
  QueryId value = 0;
};

struct LinkChange {
  Use from;
  model::FeatureId role = model::no_id;
  Use to;
  Span span;
};

// In the order in which they are done.
struct Actions {
  std::vector<Creation> creations;
  std::vector<Assignment> assignments;
  std::vector<LinkChange> deleted_links;
  std::vector<LinkChange> created_links;
  std::vector<Use> deletions;
};

struct Rule {
  Search search;
  Actions actions;
};

struct Loop {
  enum class Kind { Fixed, NotFixed, While };

  Kind kind = Kind::Fixed;
  Rule head;
  bool is_ordered = false;
  model::ClassifierId variable_type = model::no_id;
  std::vector<SlotId> inner_elements;  // Each turn starts with the values that they had before the loop.
};

struct Argument {
  QueryId value = 0;
  std::optional<Use> variable;  // For an in-out parameter, which is copied back.
};

struct Call {
  std::size_t diagram = 0;
  std::vector<Argument> arguments;
};

// A call of the embedding program. That of an equation file's operator is a query like any other.
struct ExternalCall {
  std::string name;
  External function;
  std::vector<QueryId> arguments;
  ocl::TypePtr result_type;  // Null if it has none.
  std::optional<SlotId> result;
};

struct Step {
  enum class Kind {
    Rule,          // Goes to the target if it does not match.
    Enter,         // Opens a loop.
    Next,          // Begins the next turn of the innermost loop, or goes to the target.
    Call,          //
    ExternalCall,  //
    Evaluate,      // Runs a query only to see that it is valid.
    Jump,          //
    End,
  };

  Kind kind = Kind::End;
  Span span;
  std::size_t item = 0;  // Indexes the program's list for this kind.
  std::size_t target = 0;
  std::size_t depth = 0;  // The number of loops that are open around it.
};

struct Slot {
  std::string name;
  ocl::TypePtr type;
};

struct Diagram {
  std::string name;
  std::vector<Slot> slots;  // The parameters first.
  std::vector<Step> steps;
};

struct Program {
  ocl::Program equations;
  SymbolId first_symbol = 0;  // Those before it are the library's and the model's.
  SourcePtr source;
  std::size_t main = 0;
  std::vector<Diagram> diagrams;
  std::vector<Query> queries;
  std::vector<Rule> rules;
  std::vector<Loop> loops;
  std::vector<Call> calls;
  std::vector<ExternalCall> external_calls;
};

}  // namespace lazuli::mola
