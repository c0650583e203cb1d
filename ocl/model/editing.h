#pragma once

// The changes that a script or a transformation makes. Each keeps opposites and containers consistent. The
// caller has checked types; multiplicities may be broken, and are `lazuli check`'s business.

#include <span>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// Replaces the value of a single-valued feature; null unsets it.
void set_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Adds a value to a feature, or replaces a single one. A contained object leaves its old container.
void add_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Removes the last occurrence, if there is one.
void remove_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Destroys an object, what it contains, and the links that it takes part in.
void destroy(ObjectStore& objects, ObjectId id);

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
