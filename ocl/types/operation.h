#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/signature/signature.h"
#include "engine/source/diagnostic.h"
#include "ocl/types/type.h"

namespace lazuli::ocl {

// The type of a source, a parameter or a result.
struct Slot {
  TypePtr type;
  bool required = false;  // It is not null. For an operand, the front end sees to that.
};

// What the words between a signature's braces say; docs/ocl.md explains them.
struct Traits {
  bool total = false;
  bool direct = false;
  bool whole = false;
  bool whole_argument = false;
  bool finite = false;
  bool follows = false;
  bool indexed = false;
  bool grows = false;
  bool several = false;
  std::optional<bool> ignores;  // An element for which the body has this value might as well be missing.
  std::string on_accumulator;
};

// Something that a query can call: one signature of an operator, or a `def:`.
struct Operation {
  enum class Notation { Dot, Arrow, Static };

  std::string name;  // With its owner when it is static, as in "StringLib::editDist".
  Notation notation = Notation::Dot;
  Slot source;
  std::vector<Slot> parameters;  // An iterator has one, its body.
  Slot result;
  Traits traits;
  bool is_iterator = false;
  bool is_definition = false;

  SymbolId symbol = no_symbol;
  bool takes_place = false;  // The operator's last argument is the place of the call.
  std::string text;          // As in "Ordered(T)->at(Integer) : T".
  Span span;
};

using OperationPtr = std::shared_ptr<const Operation>;

// The operations in scope, by name.
class Catalog {
 public:
  // Reads every `metadata "ocl ..."`, and reports those that are malformed.
  static Catalog of(const Signature& signature, Diagnostics& diagnostics);

  void add(OperationPtr operation);
  std::span<const OperationPtr> named(std::string_view name) const;
  const std::vector<OperationPtr>& all() const { return all_; }

 private:
  std::map<std::string, std::vector<OperationPtr>, std::less<>> by_name_;
  std::vector<OperationPtr> all_;
};

}  // namespace lazuli::ocl
