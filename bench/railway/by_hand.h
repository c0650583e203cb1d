#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "ocl/model/extents.h"
#include "ocl/model/model.h"

namespace lazuli::bench {

// The six queries as one would write them in C++, on the store and the extents that OCL reads. Each counts
// its matches.
class ByHand {
 public:
  explicit ByHand(const model::Model& model) : model_(model), extents_(model.objects, model.first_instance) {}

  std::size_t pos_length();
  std::size_t switch_monitored();
  std::size_t route_sensor();
  std::size_t switch_set();
  std::size_t connected_segments();
  std::size_t semaphore_neighbor();

 private:
  model::ClassifierId type(const char* name) const { return model_.metamodel.find_classifiers({name}).at(0); }
  model::FeatureId feature(const char* owner, std::string_view name) const {
    return model_.metamodel.find_feature(type(owner), name);
  }
  std::span<const model::ObjectId> all(const char* name) { return extents_.instances(type(name)); }
  std::size_t chains_from(model::Value segment, model::Value sensor, int more) const;

  const model::Model& model_;
  const model::ObjectStore& objects_ = model_.objects;
  model::Extents extents_;
  model::ClassifierId segment_ = type("Segment");
  model::FeatureId connects_to_ = feature("TrackElement", "connectsTo");
  model::FeatureId monitored_by_ = feature("TrackElement", "monitoredBy");
  model::FeatureId monitors_ = feature("Sensor", "monitors");
  model::FeatureId requires_ = feature("Route", "requires");
  model::FeatureId follows_ = feature("Route", "follows");
  model::FeatureId entry_ = feature("Route", "entry");
  model::FeatureId target_ = feature("SwitchPosition", "target");
};

}  // namespace lazuli::bench
