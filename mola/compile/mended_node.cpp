#include "mola/compile/mended_node.h"

#include <algorithm>

#include "mola/compile/search_plan.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::mola {
namespace {

using syntax::Action;

enum class Evidence { None, Start, Passed, Relinked, Assigned, Deleted };

bool tests_attribute(const Pattern& pattern, const std::string& name) {
  const auto names_it = [&](const ocl::Core& part) {
    return part.symbol == string_symbol && part.text == name;
  };
  return std::ranges::any_of(pattern.conditions,
                             [&](const auto& each) { return ocl::occurs(*each, names_it); }) ||
         std::ranges::any_of(pattern.forbidden,
                             [&](const Pattern& each) { return tests_attribute(each, name); });
}

// A role with many objects belongs to the end of which there are few.
const syntax::Name& numerous_end(const syntax::Link& link, const Scope& scope) {
  const model::Metamodel& metamodel = scope.binding().metamodel;
  const std::optional<SlotId> from = scope.find(link.from.text);
  if (!from || !scope.type_of(*from)->is(ocl::Type::Kind::Class)) return link.from;
  const model::FeatureId role = metamodel.find_feature(scope.type_of(*from)->classifier, link.role.text);
  return role != model::no_id && metamodel.features[role].type.many ? link.to : link.from;
}

}  // namespace

std::size_t mended_node(const syntax::Statement& loop, const Pattern& pattern, const Scope& scope) {
  std::vector<Evidence> evidence(pattern.nodes.size(), Evidence::None);
  evidence[starting_node(scope.binding(), pattern)] = Evidence::Start;
  const auto add = [&](std::string_view name, Evidence found) {
    for (std::size_t node = 0; node < evidence.size(); ++node) {
      if (pattern.nodes[node].variable->name == name) evidence[node] = std::max(evidence[node], found);
    }
  };
  const auto examine = [&](const syntax::Statement& statement) {
    for (const syntax::Element& each : statement.rule.elements) {
      if (each.action == Action::Delete) add(each.name.text, Evidence::Deleted);
    }
    for (const syntax::Assignment& each : statement.rule.assignments) {
      if (each.attribute && tests_attribute(pattern, each.attribute->text))
        add(each.target.text, Evidence::Assigned);
    }
    for (const syntax::Link& each : statement.rule.links) {
      if (each.action == Action::Create || each.action == Action::Delete)
        add(numerous_end(each, scope).text, Evidence::Relinked);
    }
    for (const ocl::SyntaxPtr& each : statement.call.arguments) {
      if (each->text.starts_with('@')) add(std::string_view(each->text).substr(1), Evidence::Passed);
    }
  };
  examine(loop);
  for_each_statement(loop.body, examine);
  return std::ranges::max_element(evidence) - evidence.begin();
}

}  // namespace lazuli::mola
