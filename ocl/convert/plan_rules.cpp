// What ocl/check/structure.cpp checks of a USE model, and would not check of its Ecore form.
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "ocl/binding/navigation.h"
#include "ocl/convert/ecore_plan.h"

namespace lazuli::ocl {

using absl::StrCat;
using model::ClassifierId;
using model::Feature;
using model::FeatureId;
using model::no_id;

namespace {

std::string has_allowed_size(const std::string& collection, const model::Multiplicity& multiplicity) {
  std::vector<std::string> tests;
  for (const auto [lower, upper] : multiplicity.ranges) {
    tests.push_back(lower == upper              ? StrCat("n = ", lower)
                    : upper == model::unbounded ? StrCat("n >= ", lower)
                                                : StrCat("n >= ", lower, " and n <= ", upper));
  }
  return StrCat("let n = ", collection, "->size() in ", absl::StrJoin(tests, " or "));
}

class RulePlanner {
 public:
  RulePlanner(const model::Metamodel& source, EcorePlan& plan, Diagnostics& diagnostics)
      : metamodel_(source), plan_(plan), diagnostics_(diagnostics) {}

  void plan() {
    std::vector<FeatureId> roles;
    for (FeatureId id = 0; id < metamodel_.features.size(); ++id) {
      if (metamodel_.features[id].end != no_id && plan_.feature_for(id) != nullptr) roles.push_back(id);
    }
    std::ranges::copy_if(roles, std::back_inserter(upward_), [&](FeatureId id) {
      const Feature& end = metamodel_.features[metamodel_.features[id].end];
      return end.is_composite && derived_end_of(metamodel_, end.owner) == no_id;
    });
    for (const FeatureId id : roles) {
      try {
        add_rules(id);
      } catch (const Refusal& refusal) {
        warn_left_out(diagnostics_, metamodel_.features[id].span,
                      "the multiplicity of " + metamodel_.feature_name(id), refusal.what());
      }
    }
  }

 private:
  const std::string& name_of(FeatureId id) const { return plan_.name_of(metamodel_, id); }
  const std::string& class_name(ClassifierId id) const { return metamodel_.classifiers[id].name; }

  void add(const Feature& role, std::string name, std::string body) {
    plan_.add_invariant({std::move(name), role.owner, role.span, std::move(body)});
  }

  void add_rules(FeatureId id) {
    const Feature& role = metamodel_.features[id];
    const Feature& start = start_of(metamodel_, role);
    const Feature& end = metamodel_.features[role.end];
    if (std::ranges::count(upward_, id) > 0) {
      const auto downward = plan_.features.find(end.opposite);
      if (downward == plan_.features.end() || !downward->second.is_containment) add_composition(role);
    }
    if (metamodel_.classifiers[start.owner].ends.size() > 2 || !start.qualifiers.empty()) {
      if (!is_computed(metamodel_, id) && role.multiplicity.to_string() != "0..*") add_group_counts(role);
      return;
    }
    const auto [lower, upper] = role.multiplicity.ranges.front();
    const bool is_loosened = plan_.stored_roles.contains(id) && plan_.feature_for(id)->lower != lower;
    if (role.multiplicity.ranges.size() > 1 || upper == 0 || is_loosened)
      add(role, name_of(id) + "Multiplicity", has_allowed_size("self." + name_of(id), role.multiplicity));
    add_subsets(id);
  }

  void add_subsets(FeatureId id) {
    const Feature& role = metamodel_.features[id];
    std::vector<std::string> tests;
    for (const FeatureId general_end : metamodel_.features[role.end].subsets) {
      if (metamodel_.features[general_end].is_union) continue;
      for (const FeatureId general :
           metamodel_.find_features(role.owner, metamodel_.features[general_end].name)) {
        if (metamodel_.features[general].end != general_end) continue;
        tests.push_back(StrCat("self.", name_of(general), "->includesAll(self.", name_of(id), "->asSet())"));
      }
    }
    if (!tests.empty()) add(role, name_of(id) + "Subsets", absl::StrJoin(tests, " and "));
  }

  // The multiplicity holds for each choice of the other ends' objects, or of the qualifiers' values.
  void add_group_counts(const Feature& role) {
    const FeatureId start = metamodel_.features[role.links].opposite;
    std::vector<FeatureId> others = metamodel_.classifiers[metamodel_.features[start].owner].ends;
    std::erase(others, role.end);
    if (others.front() != start) return;
    others.erase(others.begin());
    const bool counts_every_choice = !others.empty() && !role.multiplicity.allows(0);
    if (others.empty()) others = metamodel_.features[start].qualifiers;
    const std::string links = "self." + name_of(role.links);
    std::string loops = counts_every_choice ? "" : links + "->forAll(chosen | ";
    std::vector<std::string> tests;
    for (const FeatureId other : others) {
      const std::string choice =
          counts_every_choice ? "chosen" + capitalised(name_of(other)) : "chosen." + name_of(other);
      if (counts_every_choice)
        loops += StrCat(class_name(metamodel_.features[other].type.classifier), ".allInstances()->forAll(",
                        choice, " | ");
      tests.push_back(StrCat("each.", name_of(other), " = ", choice));
    }
    const std::string group = StrCat(links, "->select(each | ", absl::StrJoin(tests, " and "), ")");
    add(role, role.name + "Multiplicity",
        loops + has_allowed_size(group, role.multiplicity) +
            std::string(counts_every_choice ? others.size() : 1, ')'));
  }

  // The Set of those that an object is a part of, by any composition.
  std::string wholes_of(const std::string& object) const {
    std::string wholes = "Set(OclAny){}";
    for (const FeatureId id : upward_) {
      const std::string& part = class_name(metamodel_.features[id].owner);
      wholes += StrCat("->union(Set{", object, "}->selectByKind(", part, ").", name_of(id),
                       "->excluding(null)->asSet())");
    }
    return wholes;
  }

  void add_composition(const Feature& upward) {
    add(upward, class_name(start_of(metamodel_, upward).owner) + "Composition",
        StrCat("let wholes = ", wholes_of("self"), " in wholes->size() <= 1 and wholes->closure(whole | ",
               wholes_of("whole"), ")->excludes(self)"));
  }

  const model::Metamodel& metamodel_;
  EcorePlan& plan_;
  Diagnostics& diagnostics_;
  std::vector<FeatureId> upward_;  // The roles that lead from a part to its whole.
};

}  // namespace

void plan_rules(const model::Metamodel& source, EcorePlan& plan, Diagnostics& diagnostics) {
  RulePlanner(source, plan, diagnostics).plan();
}

}  // namespace lazuli::ocl
