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

// A class that is written out, as opposed to the value of `oclType()`.
bool is_class_literal(const Core& node, const Builder& builder) {
  const bool is_type = node.type && node.type->is(Type::Kind::Meta) && !node.type->arguments.empty();
  return is_type && node.type->element()->is(Type::Kind::Class) &&
         is_call_of(node, builder.symbol("type", 1));
}

void number_class(Core& call, const Builder& builder) {
  const bool is_test = is_call_of(call, builder.symbol("oclIsKindOf", 2));
  if (!is_test && !is_call_of(call, builder.symbol("selectByKind", 2))) return;
  const Core& type = *call.children[1];
  const CorePtr number = Builder::literal(integer_symbol, std::to_string(type.type->element()->classifier));
  call.symbol = builder.symbol(is_test ? "isOfClass" : "selectByClass", 2);
  call.children[1] = builder.apply("class", {type.children[0], number}, type.type);
}

}  // namespace

void take_shortcuts(Core& node, const Builder& builder) {
  for (const CorePtr& child : node.children) take_shortcuts(*child, builder);
  if (node.form != Core::Form::Apply || node.children.size() != 2) return;
  const Core& argument = *node.children[1];
  if (is_class_literal(argument, builder)) {
    number_class(node, builder);
  } else if (is_call_of(node, builder.symbol("collectFlat", 2)) && argument.form == Core::Form::Body &&
             can_chain(*node.children[0], argument)) {
    node.symbol = builder.symbol("collectChained", 2);
  }
}

}  // namespace lazuli::ocl
