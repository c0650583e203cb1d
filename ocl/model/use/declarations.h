#pragma once

// A .use file as it was written, before its names are looked up.

#include <vector>

#include "ocl/model/metamodel.h"
#include "ocl/model/use/scanner.h"

namespace lazuli::model {

struct EndDeclaration {
  Name type;
  Name role;
  Multiplicity multiplicity;
  bool is_ordered = false;
  bool is_union = false;
  std::vector<Name> subsets;
  std::vector<Name> redefines;
  std::vector<Parameter> qualifiers;
  std::vector<Parameter> derivation_parameters;
  Span derivation;
};

// A class, association, association class, enumeration, signal or data type.
struct ClassDeclaration {
  Classifier::Kind kind = Classifier::Kind::Class;
  Name name;
  bool is_abstract = false;
  bool is_plain_association = false;
  bool is_composition = false;
  std::vector<Name> supertypes;
  std::vector<Name> literals;
  std::vector<EndDeclaration> ends;
  std::vector<Feature> attributes;
  std::vector<Operation> operations;
  std::vector<Constraint> invariants;
};

// In the `constraints` section: either invariants, or the conditions of an operation.
struct ContextDeclaration {
  Name type;
  std::vector<Constraint> invariants;
  Operation operation;
};

struct ImportDeclaration {
  std::vector<Name> names;  // None for `*`.
  Name path;
};

struct UseFile {
  Name name;
  std::vector<ImportDeclaration> imports;
  std::vector<ClassDeclaration> classes;
  std::vector<ContextDeclaration> contexts;
};

// Throws ReadError.
UseFile parse_use(const SourcePtr& file);

}  // namespace lazuli::model
