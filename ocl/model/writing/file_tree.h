#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <string_view>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/model/model.h"

namespace lazuli::model {

// The objects of some documents as one new file has them: their tree, their xmi:ids and their fragments.
class FileTree {
 public:
  // Warns of names that were distinct only because their objects were in different files.
  FileTree(const Model& model, const std::vector<DocumentId>& documents, Diagnostics& diagnostics);

  const std::vector<ObjectId>& roots() const { return roots_; }
  const std::vector<ObjectId>& in_order() const { return order_; }
  // Those that no root leads to, since their containers go round in a circle.
  const std::vector<ObjectId>& cut_off() const { return cut_off_; }

  bool has(ObjectId id) const { return nodes_[id].rank != no_id; }
  std::uint32_t rank_of(ObjectId id) const { return nodes_[id].rank; }  // Its place in `in_order`.

  // Whether the child's element is the one at this place among the parent's values, and no mere reference.
  bool nests(ObjectId parent, FeatureId containment, std::uint32_t position, ObjectId child) const;

  std::string_view id_of(ObjectId id) const;  // Or "".
  void append_fragment(ObjectId id, std::string& out) const;

 private:
  enum class Known : std::uint8_t { ByPath, ById, ByIdentifier };

  struct Node {
    std::uint32_t rank = no_id;
    std::uint32_t position = no_id;  // Among the roots, or its containment's live values.
    std::uint32_t depth = 0;
    Known known = Known::ByPath;
    bool has_name_as_segment = false;
  };

  void grow(const std::vector<bool>& is_wanted);
  void find_named_children(ObjectId parent);
  void claim_ids(Diagnostics& diagnostics);
  void claim_identifiers(Diagnostics& diagnostics);
  void shorten_long_paths();
  void give_fresh_id(ObjectId id, std::string_view stem);

  const Model& model_;
  const ObjectStore& objects_;
  std::vector<Node> nodes_;
  std::vector<ObjectId> roots_;
  std::vector<ObjectId> order_;
  std::vector<ObjectId> cut_off_;
  absl::flat_hash_map<std::string, ObjectId> owners_;  // Of ids and ID attributes' values.
  absl::flat_hash_map<ObjectId, std::string> fresh_ids_;
  std::size_t last_suffix_ = 1;
  mutable std::vector<ObjectId> path_;
};

}  // namespace lazuli::model
