#include "ocl/binding/navigation.h"

#include <algorithm>

#include "ocl/types/backwards.h"

namespace lazuli::ocl {

using model::Feature;
using model::FeatureId;
using model::no_id;
using Kind = Type::Kind;

bool is_computed(const model::Metamodel& metamodel, FeatureId id) {
  const Feature& feature = metamodel.features[id];
  if (feature.derivation.file || !feature.special_derivations.empty() || !feature.includes.empty())
    return true;
  if (feature.kind != Feature::Kind::Role) return false;
  return std::ranges::any_of(
      metamodel.classifiers[metamodel.features[feature.links].type.classifier].ends,
      [&](FeatureId end) { return metamodel.features[end].end_derivation.file != nullptr; });
}

CorePtr Navigation::apply(std::string_view name, std::vector<CorePtr> children, TypePtr type) const {
  CorePtr node = builder_.apply(name, std::move(children), std::move(type));
  if (node->type && may_hold_collection(*node->type))
    node->extent = binding_.is_finite ? Extent::Finite : Extent::Unknown;
  return node;
}

CorePtr Navigation::null() const { return builder_.apply("null", {}, make_type(Kind::Void)); }

CorePtr Navigation::choose(const CorePtr& condition, const CorePtr& yes, const CorePtr& no) const {
  return builder_.apply("choose", {condition, yes, no, Builder::place(span_)}, join(yes->type, no->type));
}

CorePtr Navigation::body(const VariablePtr& variable, const CorePtr& expression) const {
  return std::make_shared<Core>(Core{.form = Core::Form::Body,
                                     .symbol = builder_.symbol("apply", 2),
                                     .children = {Builder::use(variable), expression},
                                     .type = expression->type,
                                     .extent = inner_extent(expression->extent)});
}

CorePtr Navigation::is_instance(const CorePtr& source, model::ClassifierId type) const {
  return builder_.apply("oclIsKindOf", {source, builder_.type_value(binding_.types.of(type))},
                        make_type(Kind::Boolean));
}

CorePtr Navigation::instances(model::ClassifierId type) const {
  const TypePtr& element = binding_.types.of(type);
  return apply(former_ ? "formerInstances" : "allInstances", {builder_.type_value(element)},
               make_type(Kind::Set, {element}));
}

CorePtr Navigation::feature(FeatureId id) const {
  return builder_.apply(former_ ? "former" : "current",
                        {Builder::literal(string_symbol, metamodel_.features[id].name),
                         Builder::literal(integer_symbol, std::to_string(id))});
}

CorePtr Navigation::numbered_class(model::ClassifierId id) const {
  return builder_.apply("class", {Builder::literal(string_symbol, binding_.types.name_of(id)),
                                  Builder::literal(integer_symbol, std::to_string(id))});
}

CorePtr Navigation::read(const CorePtr& source, FeatureId id) const {
  const TypePtr& type = binding_.type_of(id);
  const OperationPtr& computed = binding_.computed[id];
  if (!computed) return read_stored(source, id);
  CorePtr call = builder_.call(span_, computed, {source}, type);
  if (former_) call->symbol = binding_.former.at(call->symbol);
  return call;
}

CorePtr Navigation::read_stored(const CorePtr& source, FeatureId id) const {
  const Feature& declared = metamodel_.features[id];
  const TypePtr& type = binding_.type_of(id);
  const auto placed = [&](CorePtr node) {
    node->span = span_;
    return node;
  };
  if (declared.kind == Feature::Kind::Container && declared.type.many) {
    return gather({placed(apply("property", {source, feature(id)}, type->element()))}, type);
  }
  if (!declared.type.many) return placed(apply("property", {source, feature(id)}, type));

  // A file may repeat an attribute's value, and several links may lead to one object.
  bool may_repeat = declared.kind == Feature::Kind::Attribute && type->is_unique();
  if (declared.kind == Feature::Kind::Role && declared.end != no_id) {
    const std::vector<FeatureId>& ends = metamodel_.classifiers[metamodel_.features[declared.end].owner].ends;
    may_repeat = ends.size() > 2 || std::ranges::any_of(ends, [&](FeatureId end) {
                   return !metamodel_.features[end].qualifiers.empty();
                 });
  }
  const bool holds_objects = declared.kind != Feature::Kind::Attribute && !former_;
  const CorePtr all =
      placed(apply(holds_objects ? "references" : "properties",
                   {source, feature(id), builder_.kind(may_repeat ? Kind::Sequence : type->kind)}, type));
  return may_repeat ? apply("convert", {all, builder_.kind(type->kind)}, type) : all;
}

CorePtr Navigation::read_qualified(const CorePtr& source, FeatureId id,
                                   const std::vector<CorePtr>& qualifiers) const {
  const Feature& role = metamodel_.features[id];
  const Feature& links = metamodel_.features[role.links];
  const TypePtr list = make_type(Kind::Sequence, {binding_.types.of(links.type.classifier)});
  CorePtr found = apply("properties", {source, feature(role.links), builder_.kind(Kind::Sequence)}, list);
  found->span = span_;
  for (std::size_t i = 0; i < qualifiers.size(); ++i) {
    const FeatureId qualifier = metamodel_.features[links.opposite].qualifiers[i];
    found = apply("select", {found, builder_.apply("having", {feature(qualifier), qualifiers[i]})}, list);
  }
  const TypePtr& many = binding_.type_of(id);
  if (role.end != no_id) {
    found = apply("collect", {found, builder_.apply("following", {feature(role.end)})},
                  make_type(Kind::Sequence, {many->element()}));
  }
  return gather({found}, role.multiplicity.is_many() ? many : many->element());
}

CorePtr Navigation::read_backwards(const CorePtr& source, FeatureId id) const {
  const Feature& reference = metamodel_.features[id];
  const TypePtr& owner = binding_.types.of(reference.owner);
  const VariablePtr target = make_variable("target", source->type);
  const VariablePtr each = make_variable("each", owner);
  const TypePtr set = make_type(Kind::Set, {owner});
  CorePtr candidates = instances(reference.owner);
  if (reference.is_containment) {
    const CorePtr container = apply("oclContainer", {Builder::use(target)}, make_type(Kind::Any));
    candidates =
        apply("selectByKind", {apply("oclAsSet", {container}, set), builder_.type_value(owner)}, set);
  }
  const CorePtr holds = apply(reference.type.many ? "includes" : "equal",
                              {read(Builder::use(each), id), Builder::use(target)}, make_type(Kind::Boolean));
  const CorePtr found =
      gather({apply("select", {candidates, body(each, holds)}, set)}, reference.is_containment ? owner : set);
  return Builder::let(target, source, apply("given", {Builder::use(target), found}, found->type));
}

CorePtr Navigation::gather(const std::vector<CorePtr>& parts, const TypePtr& type) const {
  CorePtr stream = builder_.apply("end");
  for (const CorePtr& part : backwards(parts)) {
    stream = builder_.apply("concat", {builder_.apply("asStream", {part}), stream});
  }
  const TypePtr& element = type->is_collection() ? type->element() : type;
  const TypePtr distinct = type->is_collection() ? type : make_type(Kind::Set, {type});
  const CorePtr all =
      apply("collection", {builder_.kind(Kind::Sequence), stream}, make_type(Kind::Sequence, {element}));
  CorePtr result = apply("convert", {all, builder_.kind(distinct->kind)}, distinct);
  if (!type->is_collection()) result = apply("onlyOne", {result}, type);
  if (std::ranges::any_of(parts, [](const CorePtr& part) { return part->extent != Extent::Finite; }) &&
      type->is_collection()) {
    result->extent = Extent::Unknown;
  }
  result->span = span_;
  return result;
}

}  // namespace lazuli::ocl
