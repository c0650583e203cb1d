#include <algorithm>

#include "ocl/desugar/optimiser.h"

namespace lazuli::ocl {
namespace {

using Form = Core::Form;

// Whether the node is an accumulator, or one grown by a few elements.
class Growth {
 public:
  explicit Growth(const Builder& builder)
      : choose_(builder.symbol("choose", 4)), part_of_(builder.symbol("partOf", 2)) {}

  bool is_accumulated(const Core& node) const {
    if (node.form == Form::Variable) return node.variable->is_accumulator;
    if (node.form == Form::Let) return is_accumulated(*node.children[1]);
    if (node.form != Form::Apply) return false;
    if (node.symbol == choose_) return is_accumulated(*node.children[1]) || is_accumulated(*node.children[2]);
    const bool passes = node.symbol == part_of_ || (node.operation && node.operation->traits.grows);
    return passes && is_accumulated(*node.children[0]);
  }

 private:
  SymbolId choose_;
  SymbolId part_of_;
};

bool grows_argument(const Core& node, SymbolId function, std::size_t index, const Growth& growth) {
  if (node.form == Form::Apply && node.symbol == function) {
    const Core& argument = *node.children[index];
    if (argument.form != Form::Variable && growth.is_accumulated(argument)) return true;
  }
  return std::ranges::any_of(
      node.children, [&](const CorePtr& child) { return grows_argument(*child, function, index, growth); });
}

class Storer {
 public:
  Storer(const Builder& builder, const GrownParameters& grown)
      : builder_(builder),
        grown_(grown),
        growth_(builder),
        iterate_(builder.symbol("iterate", 3)),
        tuple_(builder.symbol("tupleOf", 1)) {}

  void visit(Core& node) {
    if (node.form == Form::Let && growth_.is_accumulated(*node.children[0]))
      node.variable->is_accumulator = true;
    for (const CorePtr& child : node.children) visit(*child);
    if (node.form != Form::Apply) return;
    if (node.symbol == iterate_) store(node.children[1]);
    if (const auto found = grown_.find(node.symbol); found != grown_.end()) {
      for (std::size_t i = 0; i < found->second.size(); ++i) {
        if (found->second[i]) store(node.children[i]);
      }
    }
    if (node.operation && !node.operation->traits.on_accumulator.empty() &&
        growth_.is_accumulated(*node.children[0]) &&
        (node.operation->name == "prepend" || is_finite(*node.children[1]))) {
      node.symbol = builder_.symbol(node.operation->traits.on_accumulator, node.children.size());
    }
  }

 private:
  // The same answer in both modes, so that a Set's order does not depend on the mode.
  static bool is_finite(const Core& node) { return node.extent == Extent::Finite; }

  void store(CorePtr& value) {
    if (value->form == Form::Apply && value->symbol == tuple_) {
      for (Core* part = value->children[0].get(); !part->children.empty(); part = part->children[2].get()) {
        store(part->children[1]);
      }
    } else if (value->type->is_collection() && is_finite(*value)) {
      value = builder_.apply("store", {value}, value->type);
    }
  }

  const Builder& builder_;
  const GrownParameters& grown_;
  Growth growth_;
  SymbolId iterate_;
  SymbolId tuple_;
};

}  // namespace

std::vector<bool> mark_grown_parameters(const Function& function, const Builder& builder) {
  const Growth growth(builder);
  std::vector<bool> grown;
  for (const VariablePtr& parameter : function.parameters) {
    parameter->is_accumulator = true;
    grown.push_back(grows_argument(*function.body, function.symbol, grown.size(), growth));
    parameter->is_accumulator = false;
  }
  for (std::size_t i = 0; i < grown.size(); ++i) function.parameters[i]->is_accumulator = grown[i];
  return grown;
}

void store_accumulators(Core& node, const Builder& builder, const GrownParameters& grown) {
  Storer(builder, grown).visit(node);
}

}  // namespace lazuli::ocl
