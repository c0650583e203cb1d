#pragma once

#include <absl/container/flat_hash_set.h>

#include <functional>
#include <optional>
#include <vector>

#include "ocl/check/report.h"
#include "ocl/model/model.h"

namespace lazuli::ocl {

// Whether a feature is computed, and a rule of the structure needs its values.
bool needs_values(const model::Metamodel& metamodel, model::FeatureId feature);

// Checks objects against the rules of their metamodel. One instance serves one thread.
class StructureChecker {
 public:
  // Gives the values of a computed feature, or nothing when they cannot be had.
  using Compute = std::function<std::optional<std::vector<model::Value>>(model::ObjectId, model::FeatureId)>;

  StructureChecker(const model::Model& model, Compute compute)
      : model_(model), metamodel_(model.metamodel), objects_(model.objects), compute_(std::move(compute)) {}

  void check(model::ObjectId id, std::vector<StructureFault>& faults);

 private:
  void fault(const char* rule, std::string message);
  void check_feature(model::FeatureId id);
  void check_count(model::FeatureId id, std::size_t count, const std::string& where = "");
  void check_references(model::FeatureId id);
  void check_repeats(model::FeatureId id);
  void check_role(model::FeatureId id);
  void check_groups(model::FeatureId id);
  void check_subsets(model::FeatureId id, const std::vector<model::Value>& held);
  void check_identifier();
  void check_wholes();
  std::optional<std::vector<model::Value>> values_of_role(model::FeatureId id);
  std::vector<model::ObjectId> wholes_of(model::ObjectId part) const;
  std::size_t count_instances(model::ClassifierId type);

  const model::Model& model_;
  const model::Metamodel& metamodel_;
  const model::ObjectStore& objects_;
  Compute compute_;
  model::ObjectId object_ = model::no_id;
  std::vector<StructureFault>* faults_ = nullptr;
  absl::flat_hash_map<model::ClassifierId, std::size_t> instance_counts_;
  absl::flat_hash_set<model::ObjectId> rooted_;
};

}  // namespace lazuli::ocl
