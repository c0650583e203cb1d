#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "ocl/model/model.h"
#include "ocl/model/places.h"
#include "ocl/model/xmi/fragments.h"

namespace lazuli::model {

// References, from when they are read until all files are. Each waits in its own cell as a Pending value.
// Most of a large file is paths that differ only in their last index, so a pending value is the number of
// a *stem* such as "//@regions.3/@sensors." and that index, and each stem is resolved once.
class References {
 public:
  // A pending value has 30 bits for its stem. A test, which could not hold so many, may allow fewer.
  References(Model& model, Faults& faults, std::size_t most_stems = (1U << 30) - 1)
      : model_(model), faults_(faults), finder_(model), most_stems_(most_stems) {}

  void start_document(DocumentId document);

  Value pending(std::string_view uri);
  // Appends one for each URI of an attribute's value.
  void pending_list(std::string_view text, std::vector<Value>& out);
  // A container has no cell to wait in.
  void expect_container(ObjectId id, FeatureId feature, Value pending);

  // Resolves the references of the objects from `first` on, and fills in opposites and containers.
  void resolve(ObjectId first);

 private:
  struct Stem {
    std::string text;
    DocumentId document = no_id;
    bool is_resolved = false;
    ObjectId object = no_id;        // What the text leads to, up to its last segment if it awaits an index.
    FeatureId containment = no_id;  // That segment's feature.
  };

  struct ExpectedContainer {
    ObjectId object;
    FeatureId feature;
    Value pending;
  };

  std::uint32_t add_stem(std::string_view text);
  DocumentId document_named(DocumentId from, std::string_view uri);
  void resolve_stem(Stem& stem, bool awaits_index);
  ObjectId find_target(Value pending);
  ObjectId checked_target(ObjectId source, FeatureId feature, Value pending);
  void report_dangling(ObjectId source, FeatureId feature, Value pending);
  std::string spelling(Value pending) const;
  void resolve_feature(ObjectId id, FeatureId feature);
  void adopt(ObjectId parent, FeatureId containment, ObjectId child);
  void resolve_container(const ExpectedContainer& expected);

  Model& model_;
  Faults& faults_;
  FragmentFinder finder_;
  std::size_t most_stems_;
  DocumentId document_ = no_id;
  std::deque<Stem> stems_;
  absl::flat_hash_map<absl::string_view, std::uint32_t> indexed_stems_;  // Both of the current document.
  absl::flat_hash_map<absl::string_view, std::uint32_t> whole_stems_;
  std::string_view last_text_;
  std::uint32_t last_stem_ = no_id;
  absl::flat_hash_map<std::pair<DocumentId, std::string>, DocumentId> documents_;
  std::vector<ExpectedContainer> expected_containers_;
};

}  // namespace lazuli::model
