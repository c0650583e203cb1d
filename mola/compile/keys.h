#pragma once

// What a pattern says that an element holds, for an index to narrow its candidates by.

#include <optional>
#include <vector>

#include "mola/compile/pattern.h"

namespace lazuli::mola {

class Keys {
 public:
  Keys(const ocl::Binding& binding, const Pattern::Node& node) : binding_(binding), node_(node) {}

  // Each takes a part of the pattern in which only the node is yet to be found.
  void consider(const ocl::Core& condition);
  void consider(const Pattern::Edge& edge);

  // The node's candidates, in the order that they have without an index.
  ocl::CorePtr instances() const;
  ocl::CorePtr among(const ocl::CorePtr& linked) const;

 private:
  struct Key {
    model::FeatureId feature;
    ocl::CorePtr value;
  };

  bool is_key(const ocl::Core& read, const ocl::Core& value) const;
  bool are_usable() const;
  std::vector<ocl::CorePtr> operands() const;

  const ocl::Binding& binding_;
  const Pattern::Node& node_;
  std::vector<Key> singles_;
  std::optional<Key> list_;
  bool has_other_join_ = false;
};

}  // namespace lazuli::mola
