#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "ocl/check/constraint.h"

namespace lazuli::ocl {

// What a check has to do: one program with every constraint in it, and the work in small tasks. Threads share
// it, and none changes it.
struct CheckPlan {
  static constexpr std::size_t structure = SIZE_MAX;

  struct Task {
    std::size_t invariant = structure;
    std::span<const model::ObjectId> objects;
  };

  // Enters each invariant in the report, with its error if it has one, and counts the shard's objects.
  // With `self` that object is the whole shard, and is not the first.
  CheckPlan(const Binding& binding, Report& report, Diagnostics& warnings,
            std::optional<model::ObjectId> self = std::nullopt);
  CheckPlan(const CheckPlan&) = delete;
  CheckPlan& operator=(const CheckPlan&) = delete;

  const Binding& binding;
  Program program;
  bool is_first_shard;
  std::vector<std::optional<CompiledConstraint>> invariants;
  std::map<model::FeatureId, Query> computed_features;
  std::vector<Task> tasks;

 private:
  void compile_features(Diagnostics& warnings);
  void add_tasks(std::size_t invariant, const std::vector<model::ObjectId>& objects, std::size_t most_tasks);
  const std::vector<model::ObjectId>& instances(model::ClassifierId type, bool of_all_shards);

  // The objects of exactly one class: those of all shards, and this one's.
  struct Members {
    std::vector<model::ObjectId> all;
    std::vector<model::ObjectId> own;
  };

  std::vector<Members> by_class_;
  std::vector<model::ObjectId> own_objects_;
  std::map<std::pair<model::ClassifierId, bool>, std::vector<model::ObjectId>> instances_;
};

}  // namespace lazuli::ocl
