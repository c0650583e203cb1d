#pragma once

#include <absl/container/btree_set.h>
#include <absl/container/inlined_vector.h>

#include <span>
#include <string_view>
#include <vector>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// Finds a class's instances by what they hold, in a model that keeps changing. An index reads the objects
// only as far as a search needs, and once.
//
// It takes single-valued features together, or one list of objects alone. Only attributes and references
// without an opposite or containment will do, since the others change as a side effect.
class LiveIndex {
 public:
  // Equal values have equal keys. So have a few others, so the caller tests what it finds.
  using Key = std::uint32_t;
  using Features = absl::InlinedVector<FeatureId, 4>;

  static Key key_of_text(std::string_view text);
  static Key key_of_integer(std::int64_t number);
  static Key key_of_object(ObjectId id) { return id; }
  static constexpr Key key_of_others = 0;
  // The key of several features: start from 0, and add each in turn.
  static Key joined(Key earlier, Key next) { return earlier * 0x9E3779B1U + next; }

  explicit LiveIndex(const ObjectStore& objects) : objects_(&objects) {}

  // The first instance with the key, from this object on; or no_id.
  ObjectId next(ClassifierId type, const Features& features, Key key, ObjectId from);

  bool lists(ObjectId object, FeatureId list, ObjectId member);

  // Call these before and after each change of a feature, with the object that leaves or enters a list.
  void before_change(ObjectId object, FeatureId feature, Value leaving = {});
  void after_change(ObjectId object, FeatureId feature, Value entering = {});

  std::size_t bytes_used() const { return 2 * sizeof(Entry) * entry_count_; }

 private:
  using Entry = std::uint64_t;  // A key, and then an object.

  struct Index {
    ClassifierId type;
    Features features;
    absl::btree_multiset<Entry> entries;
    ObjectId searched = 0;
  };

  Index& index_of(ClassifierId type, const Features& features);
  bool is_of_list(const Index& index) const;
  bool covers(const Index& index, ObjectId object, FeatureId feature, Value member) const;
  Key key_of(Value value) const;
  Entry entry_of(const Index& index, ObjectId object, Value member) const;
  bool read_next_object(Index& index, Key sought);

  const ObjectStore* objects_;
  std::vector<Index> indexes_;
  std::size_t entry_count_ = 0;
};

}  // namespace lazuli::model
