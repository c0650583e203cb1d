#include "ocl/desugar/optimiser.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::ocl {
namespace {

// Whether the body gives collections of what is no collection, none of which can hide those after it.
bool can_chain(const Core& source, const Core& body) {
  if (!body.type->is_collection()) return false;
  const Type& element = *body.type->element();
  if (element.is_collection() || element.is(Type::Kind::Any)) return false;
  return body.extent == Extent::Finite || (source.type && source.type->is_ordered());
}

}  // namespace

void chain_collects(Core& node, const Builder& builder) {
  for (const CorePtr& child : node.children) chain_collects(*child, builder);
  const bool is_iterator = node.children.size() == 2 && node.children[1]->form == Core::Form::Body;
  if (is_iterator && is_call_of(node, builder.symbol("collectFlat", 2)) &&
      can_chain(*node.children[0], *node.children[1])) {
    node.symbol = builder.symbol("collectChained", 2);
  }
}

}  // namespace lazuli::ocl
