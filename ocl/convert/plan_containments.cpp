#include "ocl/convert/ecore_plan.h"
#include "ocl/model/text.h"

namespace lazuli::ocl {

using namespace model;

namespace {

// The containers that the compositions accepted so far give the objects.
class Forest {
 public:
  explicit Forest(const Model& model)
      : model_(model), wholes_(model.objects.size(), no_id), climbs_(wholes_.size()) {}

  // Adds all these links, or none and returns why not.
  std::string add(const std::vector<ObjectId>& links, const std::vector<FeatureId>& ends) {
    std::vector<ObjectId> parts;
    std::string obstacle;
    for (const ObjectId link : links) {
      const ObjectId part = model_.objects.value(link, ends[1]).id();
      if (wholes_[part] != no_id) {
        obstacle = model::quote(name_of(model_, part)) + " would have two containers";
        break;
      }
      wholes_[part] = model_.objects.value(link, ends[0]).id();
      parts.push_back(part);
    }
    if (obstacle.empty()) obstacle = find_circle(parts);
    if (obstacle.empty()) return obstacle;
    for (const ObjectId part : parts) wholes_[part] = no_id;
    return obstacle;
  }

 private:
  // A climb ends where an earlier one has been, so each object is passed once.
  std::string find_circle(const std::vector<ObjectId>& parts) {
    const std::size_t earlier = climb_;
    for (ObjectId id : parts) {
      for (++climb_; id != no_id && climbs_[id] <= earlier; id = wholes_[id]) climbs_[id] = climb_;
      if (id != no_id && climbs_[id] == climb_)
        return model::quote(name_of(model_, id)) + " would contain itself";
    }
    return "";
  }

  const Model& model_;
  std::vector<ObjectId> wholes_;
  std::vector<std::size_t> climbs_;  // The last that passed each object.
  std::size_t climb_ = 0;
};

// Ecore refuses a containment whose objects another one must hold.
void make_rival_containers_optional(const Metamodel& metamodel, EcorePlan& plan) {
  std::vector<const EcorePlan::Feature*> containments;
  for (const auto& [id, feature] : plan.features) {
    if (feature.is_containment) containments.push_back(&feature);
  }
  for (const EcorePlan::Feature* one : containments) {
    for (const EcorePlan::Feature* other : containments) {
      if (one != other && metamodel.conforms(other->type.classifier, one->type.classifier))
        plan.features.at(one->opposite).lower = 0;
    }
  }
}

}  // namespace

void plan_containments(const Model& source, EcorePlan& plan, Diagnostics& diagnostics) {
  const Metamodel& metamodel = source.metamodel;
  std::vector<std::vector<ObjectId>> instances(metamodel.classifiers.size());
  for (ObjectId id = source.first_instance; id < source.objects.size(); ++id) {
    if (!source.objects.object(id).is_destroyed) instances[source.objects.object(id).type].push_back(id);
  }
  Forest forest(source);
  for (ClassifierId id = 0; id < metamodel.classifiers.size(); ++id) {
    const Classifier& association = metamodel.classifiers[id];
    if (association.ends.empty() || derived_end_of(metamodel, id) != no_id) continue;
    const Feature& whole = metamodel.features[association.ends[0]];
    if (!whole.is_composite) continue;
    const std::string obstacle = plan.classifiers.contains(id) ? "its links are objects"
                                 : whole.end_multiplicity.is_many()
                                     ? "it allows a part several wholes"
                                     : forest.add(instances[id], association.ends);
    if (obstacle.empty()) {
      plan.features.at(whole.opposite).is_containment = true;
    } else {
      diagnostics.warning(association.span, "the composition " + association.name +
                                                " is written without containment, since " + obstacle);
    }
  }
  make_rival_containers_optional(metamodel, plan);
}

}  // namespace lazuli::ocl
