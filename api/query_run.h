#pragma once

#include "api/boundary.h"
#include "include/lazuli/model.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/session/session.h"

namespace lazuli::api {

struct LoadedModel {
  Options options;
  std::unique_ptr<const ocl::Session> session;
  std::vector<std::string> sources;  // The text files that were read.
};

// One OCL expression, compiled, with the rewriter that runs it.
class QueryRun {
 public:
  QueryRun(std::shared_ptr<const LoadedModel> model, std::string_view expression, std::string_view self);

  const ocl::Query& query() const { return bound_.query; }
  Rewriter& rewriter() { return evaluation_.rewriter(); }
  SymbolId symbol(std::string_view name, int arity) const;

  // The value, with nothing read yet of a collection.
  lazuli::Term start();
  // Computes the rest of a value.
  Value read(lazuli::Term value);

 private:
  ocl::BoundQuery compile(std::string_view expression, std::string_view self);

  std::shared_ptr<const LoadedModel> model_;
  ocl::Program program_;
  ocl::BoundQuery bound_;
  ocl::Evaluation evaluation_;
};

}  // namespace lazuli::api
