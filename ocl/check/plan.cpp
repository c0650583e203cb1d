#include "ocl/check/plan.h"

#include <algorithm>

#include "ocl/binding/navigation.h"
#include "ocl/check/structure.h"

namespace lazuli::ocl {

using model::ObjectId;

CheckPlan::CheckPlan(const Binding& binding, Report& report, Diagnostics& warnings,
                     std::optional<ObjectId> self)
    : binding(binding),
      program(binding.compiler.program()),
      is_first_shard(report.shard.index == 1 && !self) {
  const model::ObjectStore& objects = binding.model.objects;
  by_class_.resize(binding.metamodel.classifiers.size());
  for (ObjectId id = binding.model.first_instance; id < objects.size(); ++id) {
    if (objects.object(id).is_destroyed || objects.class_of(id).is_plain_association) continue;
    if (self ? id == self : report.shard.holds(report.objects_in_all_shards)) {
      own_objects_.push_back(id);
      by_class_[objects.object(id).type].own.push_back(id);
    }
    by_class_[objects.object(id).type].all.push_back(id);
    ++report.objects_in_all_shards;
  }
  report.objects = own_objects_.size();
  compile_features(warnings);
  add_tasks(structure, own_objects_, 1024);

  for (const model::Constraint& invariant : binding.metamodel.invariants) {
    InvariantResult& result = report.invariants.emplace_back();
    result.name = binding.metamodel.classifiers[invariant.context].name + "::" + invariant.name;
    result.span = invariant.span;
    try {
      CompiledConstraint compiled = compile_invariant(binding, program, invariant, warnings);
      result.iterators = compiled.probe.query.iterators;
      result.effort.calls.resize(result.iterators.size());
      invariants.emplace_back(std::move(compiled));
    } catch (const Refusal& refusal) {
      result.error = refusal.diagnostic();
      invariants.emplace_back();
      continue;
    }
    // No shard could judge an existential invariant from its own objects, so the first takes it whole.
    if (invariant.existential && !is_first_shard) continue;
    add_tasks(invariants.size() - 1, instances(invariant.context, invariant.existential), 256);
  }
}

void CheckPlan::compile_features(Diagnostics& warnings) {
  for (model::FeatureId id = 0; id < binding.metamodel.features.size(); ++id) {
    const model::Feature& feature = binding.metamodel.features[id];
    if (!needs_values(binding.metamodel, id) || instances(feature.owner, true).empty()) continue;
    const Parameter self = {"self", binding.types.of(feature.owner)};
    const Syntax name = {.form = Syntax::Form::Feature, .text = self.name, .path = {self.name}};
    try {
      computed_features[id] = ModelScope(binding).compile(
          program, {&self, 1}, feature.span, warnings,
          [&](Checker& checker) { return Navigation(binding, feature.span).read(checker.check(name), id); });
    } catch (const Refusal& refusal) {
      warnings.warning(refusal.span(), "the multiplicity of " + binding.metamodel.feature_name(id) +
                                           " is not checked: " + refusal.what());
    }
  }
}

const std::vector<ObjectId>& CheckPlan::instances(model::ClassifierId type, bool of_all_shards) {
  auto [entry, is_new] = instances_.try_emplace({type, of_all_shards});
  std::vector<ObjectId>& found = entry->second;
  for (model::ClassifierId each = 0; is_new && each < by_class_.size(); ++each) {
    const std::vector<ObjectId>& more = of_all_shards ? by_class_[each].all : by_class_[each].own;
    if (more.empty() || !binding.metamodel.conforms(each, type)) continue;
    const auto middle = found.insert(found.end(), more.begin(), more.end());
    std::ranges::inplace_merge(found, middle);
  }
  return found;
}

void CheckPlan::add_tasks(std::size_t invariant, const std::vector<ObjectId>& objects,
                          std::size_t most_tasks) {
  const std::size_t size = objects.size() / most_tasks + 1;
  for (std::size_t first = 0; first < objects.size(); first += size) {
    tasks.push_back({invariant, std::span(objects).subspan(first, std::min(size, objects.size() - first))});
  }
}

}  // namespace lazuli::ocl
