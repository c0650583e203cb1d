#pragma once

#include "api/boundary.h"
#include "include/lazuli/model.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/session/session.h"

namespace lazuli::api {

struct LoadedModel {
  Options options;
  std::unique_ptr<ocl::Session> session;
  std::vector<std::string> sources;  // The text files that were read.
};

// One OCL expression, compiled, with the rewriter that runs it.
class QueryRun {
 public:
  QueryRun(const std::shared_ptr<const LoadedModel>& model, std::string_view expression,
           std::string_view self);
  QueryRun(std::shared_ptr<const LoadedModel> model, std::string_view expression,
           std::optional<model::ObjectId> self);

  const ocl::Query& query() const { return bound_.query; }
  Rewriter& rewriter() { return evaluation_.rewriter(); }
  SymbolId symbol(std::string_view name, int arity) const;

  // The value, with nothing read yet of a collection.
  lazuli::Term start();
  // Computes the rest of a value.
  Value read(lazuli::Term value);
  // Both at once, unless the value is known to be infinite.
  Value whole_value();

 private:
  ocl::BoundQuery compile(std::string_view expression, std::optional<model::ObjectId> self);

  std::shared_ptr<const LoadedModel> model_;
  ocl::Program program_;
  ocl::BoundQuery bound_;
  ocl::Evaluation evaluation_;
};

}  // namespace lazuli::api
