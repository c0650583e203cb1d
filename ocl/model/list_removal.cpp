#include "ocl/model/list_removal.h"

#include <algorithm>
#include <optional>

namespace lazuli::model {
namespace {

constexpr std::size_t moves_worth_postponing = 1024;
constexpr std::size_t moves_for_a_test = 16;  // A sweep looks at each member, which is this much slower.

// Most lists have their objects in the order in which they were made. Failing that, loops remove at the ends.
std::optional<std::size_t> place_in_unique(std::span<const Value> held, Value object) {
  std::size_t low = 0;
  for (std::size_t count = held.size(); count > 1; count -= count / 2) {
    if (held[low + count / 2].id() <= object.id()) low += count / 2;
  }
  if (!held.empty() && held[low] == object) return low;
  for (std::size_t front = 0, back = held.size(); front < back--; ++front) {
    if (held[back] == object) return back;
    if (held[front] == object) return front;
  }
  return std::nullopt;
}

std::optional<std::size_t> last_place(const ObjectStore& objects, std::span<const Value> held, Value value) {
  for (std::size_t index = held.size(); index-- > 0;) {
    if (objects.same(held[index], value)) return index;
  }
  return std::nullopt;
}

}  // namespace

bool remove_one_side(ObjectStore& objects, ObjectId id, FeatureId feature, Value value) {
  const std::span<const Value> held = objects.values(id, feature);
  const bool is_unique = value.is_object() && objects.metamodel().features[feature].type.unique;
  const std::optional<std::size_t> index =
      is_unique ? place_in_unique(held, value) : last_place(objects, held, value);
  if (index) objects.erase(id, feature, *index);
  return index.has_value();
}

bool PostponedRemovals::postpone(const ObjectStore& objects, ObjectId holder, FeatureId list,
                                 ObjectId member) {
  const std::span<const Value> held = objects.values(holder, list);
  if (held.size() < 2 * moves_worth_postponing || !objects.metamodel().features[list].type.unique)
    return false;
  const std::size_t index = place_in_unique(held, Value::object(member)).value_or(0);
  const std::size_t moves = std::min(index, held.size() - index);
  if (moves < moves_worth_postponing) return false;
  Removals& removals = lists_[{holder, list}];
  removals.members.push_back(member);
  removals.moves += moves;
  features_.insert(list);
  return true;
}

void PostponedRemovals::sweep(ObjectStore& objects) {
  const auto is_destroyed = [&](Value member) { return objects.object(member.id()).is_destroyed; };
  for (const auto& [place, removals] : std::exchange(lists_, {})) {
    const auto [holder, list] = place;
    const std::span<Value> held = objects.edit_values(holder, list);
    if (removals.moves < moves_for_a_test * held.size()) {
      for (const ObjectId member : removals.members)
        remove_one_side(objects, holder, list, Value::object(member));
      continue;
    }
    const std::size_t kept = std::remove_if(held.begin(), held.end(), is_destroyed) - held.begin();
    for (std::size_t count = held.size(); count > kept; --count) objects.erase(holder, list, count - 1);
  }
  features_.clear();
}

}  // namespace lazuli::model
