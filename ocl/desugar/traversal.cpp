#include "ocl/desugar/traversal.h"

namespace lazuli::ocl {
namespace {

using Form = Core::Form;

void find_free(const Core& node, std::vector<VariablePtr>& free) {
  if (node.form == Form::Variable && std::ranges::find(free, node.variable) == free.end()) {
    free.push_back(node.variable);
  }
  for (const CorePtr& child : node.children) find_free(*child, free);
  if (node.form == Form::Let) std::erase(free, node.variable);
  if (node.form != Form::Body) return;
  std::vector<VariablePtr> bound;
  for (std::size_t i = 0; i + 1 < node.children.size(); ++i) find_free(*node.children[i], bound);
  for (const VariablePtr& variable : bound) std::erase(free, variable);
}

}  // namespace

std::vector<VariablePtr> free_variables(const Core& node) {
  std::vector<VariablePtr> free;
  find_free(node, free);
  return free;
}

CorePtr copy_of(const Core& node) {
  auto copy = std::make_shared<Core>(node);
  if (node.form == Form::Body) copy->text.clear();
  for (CorePtr& child : copy->children) child = copy_of(*child);
  return copy;
}

bool is_call_of(const Core& node, SymbolId symbol) {
  return node.form == Form::Apply && node.symbol == symbol;
}

bool is_class_extent(const Core& node, const Builder& builder) {
  const bool lists_objects =
      node.type && node.type->is_collection() && node.type->element()->is(Type::Kind::Class);
  return lists_objects && is_call_of(node, builder.symbol("allInstances", 1));
}

}  // namespace lazuli::ocl
