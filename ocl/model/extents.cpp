#include "ocl/model/extents.h"

#include <algorithm>

namespace lazuli::model {

bool is_held_by(const ObjectStore& objects, ObjectId child, ObjectId parent, FeatureId containment) {
  return objects.object(child).container == parent && objects.object(child).containment == containment;
}

std::span<const ObjectId> Extents::instances(ClassifierId type, std::size_t first, std::size_t count) {
  if (version_ != objects_->version()) restart();
  Extent& extent = extents_[type];
  while (extent.instances.size() < first + count && (extent.searched < order_.size() || visit_next())) {
    const ObjectId candidate = order_[extent.searched++];
    if (objects_->is_kind_of(candidate, type)) extent.instances.push_back(candidate);
  }
  first = std::min(first, extent.instances.size());
  return std::span(extent.instances).subspan(first, std::min(count, extent.instances.size() - first));
}

void Extents::restart() {
  version_ = objects_->version();
  queue_.clear();
  order_.clear();
  extents_.clear();
  enqueue({no_id, 0, first_instance_});
}

// Moves on to the first place at or after `brothers` that holds an object.
void Extents::enqueue(Brothers brothers) {
  if (brothers.parent == no_id) {
    for (; brothers.index < objects_->size(); ++brothers.index) {
      const Object& object = objects_->object(brothers.index);
      if (object.container != no_id || object.is_destroyed) continue;
      queue_.emplace_back(brothers.index, brothers);
      return;
    }
    return;
  }
  const std::vector<FeatureId>& containments = objects_->class_of(brothers.parent).containments;
  for (; brothers.containment < containments.size(); ++brothers.containment, brothers.index = 0) {
    const std::span<const Value> children =
        objects_->values(brothers.parent, containments[brothers.containment]);
    for (; brothers.index < children.size(); ++brothers.index) {
      const ObjectId child = children[brothers.index].id();
      if (!is_held_by(*objects_, child, brothers.parent, containments[brothers.containment])) continue;
      queue_.emplace_back(child, brothers);
      return;
    }
  }
}

bool Extents::visit_next() {
  if (queue_.empty()) return false;
  auto [object, brothers] = queue_.front();
  queue_.pop_front();
  order_.push_back(object);
  // The walk jumps about in the store, but knows where it will be.
  constexpr std::size_t look_ahead = 8;
  if (queue_.size() > 2 * look_ahead) {
    __builtin_prefetch(&objects_->object(queue_[2 * look_ahead].first));
    objects_->prefetch(queue_[look_ahead].first);
  }
  enqueue({object, 0, 0});
  ++brothers.index;
  enqueue(brothers);
  return true;
}

std::vector<ObjectId> children_of(const ObjectStore& objects, ObjectId id) {
  std::vector<ObjectId> children;
  for (FeatureId containment : objects.class_of(id).containments) {
    for (Value child : objects.values(id, containment)) {
      if (child.is_object() && is_held_by(objects, child.id(), id, containment))
        children.push_back(child.id());
    }
  }
  return children;
}

}  // namespace lazuli::model
