#include "ocl/session/script_evaluator.h"

#include <algorithm>

#include "engine/store/heap.h"

namespace lazuli::ocl {
namespace {

// More than a loop's body has, and few enough that a long script without loops does not fill the memory.
constexpr std::size_t most_versions = 256;

bool is_same_type(const TypePtr& one, const TypePtr& other) {
  return one == other ||
         (one->kind == other->kind && one->classifier == other->classifier && one->parts == other->parts &&
          std::ranges::equal(one->arguments, other->arguments, is_same_type));
}

bool is_same_parameter(const Parameter& one, const Parameter& other) {
  return one.name == other.name && one.implicit == other.implicit && is_same_type(one.type, other.type);
}

}  // namespace

const Query& ScriptEvaluator::query_for(const Syntax& expression, const OuterNames& names,
                                        Diagnostics& warnings) {
  const std::tuple place(expression.span.file, expression.span.begin, expression.span.end);
  for (auto [known, end] = versions_.equal_range(place); known != end; ++known) {
    if (std::ranges::equal(known->second.parameters, names.parameters, is_same_parameter))
      return known->second.query;
  }
  evaluation_.reset();  // Its program is about to grow.
  if (!program_ || versions_.size() == most_versions) {
    versions_.clear();
    program_.emplace(session_.compiler().program());
  }
  Version version = {names.parameters, session_.compile_with(*program_, expression, names, warnings)};
  return versions_.emplace(place, std::move(version))->second.query;
}

Evaluation& ScriptEvaluator::fresh_evaluation() {
  if (!evaluation_) evaluation_.emplace(session_.compiler(), *program_, options_);
  Rewriter& rewriter = evaluation_->rewriter();
  rewriter.store().heap().expect_changing_results();
  rewriter.store().heap().memo_table().clear();
  rewriter.restart();
  return *evaluation_;
}

ScriptEvaluator::Result ScriptEvaluator::evaluate(const Syntax& expression,
                                                  std::optional<model::ObjectId> self,
                                                  Diagnostics& warnings) {
  OuterNames names = session_.outer_names(expression, self);
  const BoundQuery bound = {query_for(expression, names, warnings), std::move(names.values)};
  if (bound.query.extent == Extent::Infinite)
    type_error(expression.span, "a script cannot store an infinite collection");
  Evaluation& evaluation = fresh_evaluation();
  const Term value = session_.run(evaluation, bound);
  return {store_value(evaluation, bound.query, value, objects_, session_.binding().types), bound.query.type};
}

}  // namespace lazuli::ocl
