#pragma once

// The Ecore form of a USE model, before its elements are made. Ids are those of the USE model.
//
// A plain binary association becomes a pair of opposite references. Any other becomes a class, with a
// reference to each end and a list of links in each end's class, from which the roles are derived.

#include <absl/strings/ascii.h>

#include <map>
#include <set>
#include <string>
#include <vector>

#include "ocl/binding/binding.h"

namespace lazuli::ocl {

struct EcorePlan {
  struct Type {
    model::ClassifierId classifier = model::no_id;
    std::string built_in;  // Or else, as in "EString". With neither, an operation has no result.
    bool many = false;
    bool ordered = true;
    bool unique = true;
  };

  struct Feature {
    std::string name;
    Type type;
    Span span;
    int lower = 0;
    int upper = 1;
    model::FeatureId opposite = model::no_id;
    bool is_containment = false;
    bool is_derived = false;
    std::string derivation;
    std::string initial;
  };

  struct Constraint {
    std::string name;
    model::ClassifierId context = model::no_id;
    Span span;
    std::string body;
    std::string message;
  };

  struct Operation {
    std::string name;
    model::ClassifierId owner = model::no_id;
    Span span;
    std::vector<std::pair<std::string, Type>> parameters;
    Type result;
    std::string body;
    std::vector<Constraint> preconditions;
    std::vector<Constraint> postconditions;
  };

  std::map<model::ClassifierId, std::string> classifiers;  // Their names. Not every association has one.
  std::map<model::FeatureId, Feature> features;
  // The roles that need no feature of their own, each with the list of links that is made into it.
  std::map<model::FeatureId, model::FeatureId> stored_roles;
  std::vector<Operation> operations;
  std::vector<Constraint> invariants;
  std::set<std::pair<model::ClassifierId, std::string>> invariant_names;

  void add_invariant(Constraint invariant);  // With a suffix, if its class has that name.

  // Throws Refusal if the feature is left out.
  const std::string& name_of(const model::Metamodel& metamodel, model::FeatureId id) const;

  const Feature* feature_for(model::FeatureId id) const {
    const auto stored = stored_roles.find(id);
    const auto found = features.find(stored == stored_roles.end() ? id : stored->second);
    return found == features.end() ? nullptr : &found->second;
  }
};

inline bool is_from_use(const model::Metamodel& metamodel, model::ClassifierId id) {
  return metamodel.packages[metamodel.classifiers[id].package].is_use_model;
}

// The end at which a role starts.
inline const model::Feature& start_of(const model::Metamodel& metamodel, const model::Feature& role) {
  return metamodel.features[metamodel.features[role.links].opposite];
}

// The association's end that has a derivation, or no_id.
model::FeatureId derived_end_of(const model::Metamodel& metamodel, model::ClassifierId association);

// The operation that stands for `role[qualifiers]`.
inline std::string qualified_name_of(const EcorePlan::Feature& role) { return role.name + "At"; }

inline std::string capitalised(std::string name) {
  name[0] = absl::ascii_toupper(name[0]);
  return name;
}

// Throws Refusal for a type that Ecore lacks.
EcorePlan::Type ecore_type(const EcorePlan& plan, const model::Metamodel& metamodel, const Type& type);

void warn_left_out(Diagnostics& diagnostics, const Span& span, const std::string& what,
                   const std::string& cause);

// The steps, in their order.
// Classes and features.
void plan_structure(const Binding& source, EcorePlan& plan, Diagnostics& diagnostics);
// Containments, for the compositions whose links form a tree.
void plan_containments(const model::Model& source, EcorePlan& plan, Diagnostics& diagnostics);
// All that the model says in OCL, and the derivations of roles.
void plan_behaviour(const Binding& source, EcorePlan& plan, Diagnostics& diagnostics);
// Invariants for the rules of associations that Ecore's bounds and containments do not keep.
void plan_rules(const model::Metamodel& source, EcorePlan& plan, Diagnostics& diagnostics);

}  // namespace lazuli::ocl
