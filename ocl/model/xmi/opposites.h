#pragma once

#include <span>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// Gives each reference of the objects from `first` on its opposite, where the file saved only one side. A
// single-valued opposite that already leads elsewhere stays so, for `lazuli check` to report.
void fill_opposites(ObjectStore& objects, ObjectId first);

// Moves the first occurrence of each object to the front, in order, and returns how many those are.
std::size_t remove_repeats(std::span<Value> references);

}  // namespace lazuli::model
