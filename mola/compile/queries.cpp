#include "mola/compile/queries.h"

#include <algorithm>

#include "ocl/binding/definitions.h"
#include "ocl/binding/navigation.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::mola {
namespace {

using model::no_id;
using ocl::Core;

void add_once(std::vector<std::uint32_t>& ids, std::uint32_t id) {
  if (id != no_id && std::ranges::count(ids, id) == 0) ids.push_back(id);
}

// A link may be changed from either end, and goes when the object at its far end does.
void add_feature(Footprint& footprint, const model::Metamodel& metamodel, model::FeatureId id) {
  const model::Feature& feature = metamodel.features[id];
  add_once(footprint.features, id);
  add_once(footprint.features, feature.opposite);
  if (feature.links != no_id) add_feature(footprint, metamodel, feature.links);
  if (feature.type.classifier == no_id) {
    footprint.is_unknown |= feature.kind != model::Feature::Kind::Attribute;
  } else if (metamodel.classifiers[feature.type.classifier].is_class()) {
    add_once(footprint.reached, feature.type.classifier);
  }
}

bool may_hold_object(const ocl::Type& type) {
  return type.is(ocl::Type::Kind::Class) || type.is(ocl::Type::Kind::Any) ||
         std::ranges::any_of(type.arguments, [](const ocl::TypePtr& each) { return may_hold_object(*each); });
}

// Whether the call reads the model otherwise than by the features that are written out in the query.
bool reads_unseen(const ocl::Binding& binding, const Core& call) {
  if (!call.operation) return false;
  if (call.operation->is_definition) return true;
  const Symbol& symbol = binding.builder().signature().symbol(call.symbol);
  if (!symbol.declarations[0].span.file->name().starts_with("ocl-spec/")) return true;
  // An object's name is its place in the tree.
  if (call.operation->name.ends_with("toString")) return may_hold_object(*call.children[0]->type);
  return symbol.name == "oclContainer" || symbol.name == "oclContents" || symbol.name == "allInstances";
}

Footprint footprint_of(const ocl::Binding& binding, const Core& body) {
  const ocl::Builder& builder = binding.builder();
  const SymbolId current = builder.symbol("current", 2);
  const SymbolId type = builder.symbol("type", 1);
  const SymbolId having = builder.symbol("molaHaving", 3);
  Footprint footprint = {.is_unknown = !binding.compiler.specification().replaced.empty()};
  ocl::occurs(body, [&](const Core& part) {
    if (is_call_of(part, current)) {
      add_feature(footprint, binding.metamodel, ocl::Navigation::feature_of(part));
    } else if (is_call_of(part, having) ||
               (is_class_extent(part, builder) && is_call_of(*part.children[0], type))) {
      add_once(footprint.listed, part.type->element()->classifier);
      add_once(footprint.reached, part.type->element()->classifier);
    } else if (reads_unseen(binding, part)) {
      footprint.is_unknown = true;
    }
    return false;
  });
  return footprint;
}

}  // namespace

QueryId add_query(Program& program, const Scope& scope, const ocl::CorePtr& body, const Span& span) {
  const ocl::Binding& binding = scope.binding();
  refuse_broken_calls(binding, *body);
  const std::vector<ocl::VariablePtr> parameters = free_variables(*body);
  const auto compile = [&](bool is_repeated) {
    return binding.compiler.compile(
        program.equations, {.parameters = parameters, .body = copy_of(*body), .is_repeated = is_repeated},
        span);
  };
  const auto next_symbol = [&] {
    return static_cast<SymbolId>(program.equations.module().signature.symbol_count());
  };
  Query query = {.plain = compile(false), .footprint = footprint_of(binding, *body)};
  for (const ocl::VariablePtr& parameter : parameters)
    query.inputs.push_back(scope.find(parameter).value_or(0));
  if (!query.footprint.listed.empty()) {
    query.first_symbol = next_symbol();
    query.indexed = compile(true);
    query.end_symbol = next_symbol();
  }
  program.queries.push_back(std::move(query));
  return static_cast<QueryId>(program.queries.size() - 1);
}

}  // namespace lazuli::mola
