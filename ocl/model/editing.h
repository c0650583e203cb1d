#pragma once

// The changes that a script or a transformation makes. Each keeps opposites and containers consistent. The
// caller has checked types; multiplicities may be broken, and are `lazuli check`'s business.

#include <span>

#include "ocl/model/list_removal.h"
#include "ocl/model/object_store.h"

namespace lazuli::model {

// Replaces the value of a single-valued feature; null unsets it.
void set_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Adds a value to a feature, or replaces a single one. A contained object leaves its old container.
void add_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Replaces all that a feature with many values holds. A unique reference takes each object once.
void set_values(ObjectStore& objects, ObjectId id, FeatureId feature, std::span<const Value> values);

// Removes an occurrence, if there is one: the last, unless the feature is unique.
void remove_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Destroys an object, what it contains, and the links that it takes part in.
void destroy(ObjectStore& objects, ObjectId id);
void destroy(ObjectStore& objects, ObjectId id, PostponedRemovals& removals);

// An object and all that depends on it, to any depth: its contents, its parts in USE's compositions, and
// their links.
std::vector<ObjectId> parts_of(const ObjectStore& objects, ObjectId id);

// Whether adding the target to the feature would make an object contain itself.
bool would_contain_itself(const ObjectStore& objects, ObjectId id, FeatureId feature, ObjectId target);

// Whether a reference or role holds the target. It searches the shorter side, where there are two.
bool refers_to(const ObjectStore& objects, ObjectId id, FeatureId feature, ObjectId target);

// The objects of a link, and its qualifiers' values, both in the order of the association's ends.
struct LinkEnds {
  std::vector<ObjectId> objects;
  std::vector<Value> qualifiers;
};

// Makes a new object of an association into the link between these ends.
void connect(ObjectStore& objects, ObjectId link, const LinkEnds& ends);

// The link of this very association between these ends, or no_id.
ObjectId find_link(const ObjectStore& objects, ClassifierId association, const LinkEnds& ends);

}  // namespace lazuli::model
