#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ocl/desugar/program.h"
#include "ocl/evaluate/specification.h"
#include "ocl/syntax/document.h"
#include "ocl/types/checker.h"

namespace lazuli::ocl {

// A variable whose value is given at each evaluation.
struct Parameter {
  std::string name;
  TypePtr type;
  bool implicit = false;  // As `self` is.
};

// An expression as an operator of a Program, with one argument for each parameter.
struct Query {
  SymbolId symbol = no_symbol;
  TypePtr type;
  Extent extent = Extent::Unknown;
  Span span;
  std::vector<IteratorSite> iterators;  // Those written in the expression, in source order.
};

// Takes expressions through checking, optimising and desugaring, in the scope of the definitions so far.
class Compiler {
 public:
  // Without a model, the only types are OCL's own.
  Compiler(std::shared_ptr<const Specification> specification, Dialect dialect,
           std::shared_ptr<const ModelView> model = std::make_shared<ModelView>());

  // Adds the `def:`s of some documents, which may all call each other. One with an error is reported and is
  // then invalid wherever it is called.
  void define(std::span<const Document> documents, Diagnostics& diagnostics);

  // The library and the definitions. Compile any number of queries into a copy of it.
  const Program& program() const { return program_; }

  // Throws Refusal, after which the program may hold unused operators but is still sound.
  Query compile(Program& program, const Syntax& expression, std::span<const Parameter> parameters,
                Diagnostics& warnings) const;

  // For a model, which checks its own expressions: it declares operators in the program, enters operations in
  // the catalog, and then defines them all at once.
  Program& program() { return program_; }
  Catalog& catalog() { return catalog_; }
  void define(std::span<Function> functions);
  Query compile(Program& program, Function function, const Span& span) const;

  const Specification& specification() const { return *specification_; }
  const Catalog& catalog() const { return catalog_; }
  const Builder& builder() const { return builder_; }
  Dialect dialect() const { return dialect_; }

 private:
  struct Definition;

  Checker checker(Diagnostics& warnings) const;
  Definition declare(const Context& context, const Clause& clause, Diagnostics& diagnostics);
  void check_body(Definition& definition, Diagnostics& diagnostics) const;
  void lower(Program& program, Function& function) const;

  std::shared_ptr<const Specification> specification_;
  std::shared_ptr<const ModelView> model_;
  Dialect dialect_;
  Builder builder_;
  Catalog catalog_;
  Program program_;
  GrownParameters grown_;
};

}  // namespace lazuli::ocl
