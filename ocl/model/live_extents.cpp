#include "ocl/model/live_extents.h"

#include <utility>

namespace lazuli::model {

std::size_t LiveExtents::read(ClassifierId type, std::size_t& position, std::span<ObjectId> out) {
  auto& [entries, searched] = extents_.try_emplace(type, Extent{{}, first_instance_}).first->second;
  std::size_t count = 0;
  while (count < out.size()) {
    position = skip_destroyed(entries, position);
    if (position < entries.size()) {
      out[count++] = entries[position++].object;
      continue;
    }
    while (searched < objects_->size() && !objects_->is_kind_of(searched, type)) ++searched;
    if (searched == objects_->size()) break;
    entries.push_back({searched++, static_cast<std::uint32_t>(entries.size() + 1)});
  }
  return count;
}

// Shortens the way that it went, so that no run of destroyed objects is walked twice.
std::size_t LiveExtents::skip_destroyed(std::vector<Entry>& entries, std::size_t position) const {
  std::size_t alive = position;
  while (alive < entries.size() && objects_->object(entries[alive].object).is_destroyed)
    alive = entries[alive].next;
  while (position < alive) position = std::exchange(entries[position].next, alive);
  return alive;
}

}  // namespace lazuli::model
