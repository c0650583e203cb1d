#include "bench/railway/by_hand.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <algorithm>

namespace lazuli::bench {

using model::FeatureId;
using model::ObjectId;
using model::Value;

namespace {

bool includes(std::span<const Value> values, Value sought) {
  return std::ranges::find(values, sought) != values.end();
}

}  // namespace

std::size_t ByHand::pos_length() {
  const FeatureId length = feature("Segment", "length");
  return std::ranges::count_if(all("Segment"),
                               [&](ObjectId id) { return objects_.value(id, length).integer_value() <= 0; });
}

std::size_t ByHand::switch_monitored() {
  return std::ranges::count_if(all("Switch"),
                               [&](ObjectId id) { return objects_.values(id, monitored_by_).empty(); });
}

std::size_t ByHand::route_sensor() {
  std::size_t count = 0;
  for (const ObjectId route : all("Route")) {
    const std::span<const Value> required = objects_.values(route, requires_);
    for (const Value position : objects_.values(route, follows_)) {
      for (const Value target : objects_.values(position.id(), target_)) {
        for (const Value sensor : objects_.values(target.id(), monitored_by_))
          count += includes(required, sensor) ? 0 : 1;
      }
    }
  }
  return count;
}

std::size_t ByHand::switch_set() {
  const FeatureId active = feature("Route", "active");
  const FeatureId signal = feature("Semaphore", "signal");
  const FeatureId wanted = feature("SwitchPosition", "position");
  const FeatureId current = feature("Switch", "currentPosition");
  const std::vector<model::Literal>& literals = model_.metamodel.literals;
  const Value go =
      Value::literal(std::ranges::find(literals, "GO", &model::Literal::name) - literals.begin());
  std::size_t count = 0;
  for (const ObjectId route : all("Route")) {
    const Value entry = objects_.value(route, entry_);
    if (!objects_.value(route, active).is_true() || entry.is_null() ||
        objects_.value(entry.id(), signal) != go)
      continue;
    for (const Value position : objects_.values(route, follows_)) {
      for (const Value target : objects_.values(position.id(), target_)) {
        count += objects_.value(target.id(), current) == objects_.value(position.id(), wanted) ? 0 : 1;
      }
    }
  }
  return count;
}

std::size_t ByHand::chains_from(Value segment, Value sensor, int more) const {
  if (more == 0) return 1;
  std::size_t count = 0;
  for (const Value next : objects_.values(segment.id(), connects_to_)) {
    if (objects_.is_kind_of(next.id(), segment_) &&
        includes(objects_.values(next.id(), monitored_by_), sensor)) {
      count += chains_from(next, sensor, more - 1);
    }
  }
  return count;
}

std::size_t ByHand::connected_segments() {
  std::size_t count = 0;
  for (const ObjectId sensor : all("Sensor")) {
    for (const Value first : objects_.values(sensor, monitors_)) {
      if (objects_.is_kind_of(first.id(), segment_)) count += chains_from(first, Value::object(sensor), 5);
    }
  }
  return count;
}

std::size_t ByHand::semaphore_neighbor() {
  const FeatureId exit = feature("Route", "exit");
  absl::flat_hash_map<ObjectId, absl::InlinedVector<ObjectId, 2>> routes_requiring;
  for (const ObjectId route : all("Route")) {
    for (const Value sensor : objects_.values(route, requires_))
      routes_requiring[sensor.id()].push_back(route);
  }
  const auto strays_at = [&](ObjectId route, Value element) {
    std::size_t count = 0;
    for (const Value sensor : objects_.values(element.id(), monitored_by_)) {
      const auto found = routes_requiring.find(sensor.id());
      if (found == routes_requiring.end()) continue;
      count += std::ranges::count_if(found->second, [&](ObjectId next) {
        return next != route && objects_.value(next, entry_) != objects_.value(route, exit);
      });
    }
    return count;
  };
  std::size_t count = 0;
  for (const ObjectId route : all("Route")) {
    if (objects_.value(route, exit).is_null()) continue;
    for (const Value sensor : objects_.values(route, requires_)) {
      for (const Value element : objects_.values(sensor.id(), monitors_)) {
        for (const Value next : objects_.values(element.id(), connects_to_)) count += strays_at(route, next);
      }
    }
  }
  return count;
}

}  // namespace lazuli::bench
