#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/modules/vocabulary.h"

namespace lazuli {

struct OperatorDeclaration {
  OperatorName name;  // A polymorphic position has a sort with an empty name.
  Attributes attributes;
  bool constructor = false;
  bool ditto = false;
  bool polymorphic = false;
  bool inherits_attributes = false;  // Like `ditto`, but the other declaration may come later or never.
  std::string metadata;
  Span span;
};

struct SubsortDeclaration {
  std::string lower;
  std::string upper;
  Span span;
};

// What one module declares itself, by name. A module is a list of blocks: importation joins the lists, and
// renaming and instantiation translate the blocks that they touch and share the rest.
struct Block {
  Span origin;  // The name of the module that it comes from.
  bool from_theory = false;
  std::string parameter;  // Set in the copy of a theory that stands for a parameter.

  std::vector<std::string> sorts;
  std::vector<SubsortDeclaration> subsorts;
  std::vector<OperatorDeclaration> operators;
  std::vector<std::shared_ptr<const Statement>> statements;
  Vocabulary vocabulary;  // Of the statements and the identities.

  std::string history;  // The changes that the names above do not show, such as terms put for operators.
};

// Imports come before their importers.
using Blocks = std::vector<std::shared_ptr<const Block>>;

// Two routes to one module, such as LIST{Nat}, give blocks that are equivalent and count once.
bool equivalent(const Block& left, const Block& right);
void append_new(Blocks& blocks, const Blocks& more);

// Throws a Fault for a cycle of subsorts, and for more sorts than a SortId can number.
SortOrder sort_order_of(const Blocks& blocks);

struct Presentation;

struct Parameter {
  std::string name;
  std::shared_ptr<const Presentation> theory;
  Blocks blocks;  // The theory, with its sorts renamed as in `X$Elt`.
};

// The value of a module expression.
struct Presentation {
  std::string name;
  bool is_theory = false;
  std::vector<Parameter> parameters;  // Those that are still free.
  Blocks blocks;
};

}  // namespace lazuli
