#include "mola/compile/roles.h"

#include <algorithm>

#include "ocl/binding/navigation.h"

namespace lazuli::mola {
namespace {

using model::ClassifierId;
using model::Feature;
using model::FeatureId;
using model::Metamodel;
using model::no_id;
using ocl::type_error;

FeatureId way_back(const Metamodel& metamodel, FeatureId id) {
  const Feature& role = metamodel.features[id];
  if (role.kind != Feature::Kind::Role) return role.opposite;
  const FeatureId own_end = metamodel.features[role.links].opposite;
  if (role.end == no_id) return own_end;
  for (const FeatureId each : metamodel.classifiers[role.type.classifier].features) {
    const Feature& other = metamodel.features[each];
    if (other.end == own_end && other.links == metamodel.features[role.end].opposite) return each;
  }
  return no_id;
}

bool share_a_subclass(const Metamodel& metamodel, ClassifierId one, ClassifierId other) {
  for (ClassifierId each = 0; each < metamodel.classifiers.size(); ++each) {
    if (metamodel.conforms(each, one) && metamodel.conforms(each, other)) return true;
  }
  return false;
}

[[noreturn]] void unknown_role(const Metamodel& metamodel, const syntax::Link& link, ClassifierId from,
                               ClassifierId to) {
  const std::string& name = link.role.text;
  const auto spelt = [](const syntax::Name& end) { return (end.is_reference ? "@" : "") + end.text; };
  const std::string mend = metamodel.find_feature(to, name) != no_id
                               ? "; it starts at the other end, as in `" + spelt(link.to) + "." + name +
                                     " -> " + spelt(link.from) + "`"
                               : ocl::suggestion(name, metamodel.feature_names(from));
  type_error(link.role.span, metamodel.classifiers[from].name + " has no role `" + name + "`" + mend);
}

}  // namespace

bool is_link_end(const Metamodel& metamodel, FeatureId feature) {
  return std::ranges::count(metamodel.classifiers[metamodel.features[feature].owner].ends, feature) > 0;
}

bool is_derived_association(const Metamodel& metamodel, ClassifierId type) {
  return std::ranges::any_of(metamodel.ends_of(type), [&](FeatureId end) {
    return metamodel.features[end].end_derivation.file || metamodel.features[end].is_union;
  });
}

Role find_role(const ocl::Binding& binding, const syntax::Link& link, ClassifierId from, ClassifierId to) {
  const Metamodel& metamodel = binding.metamodel;
  std::vector<FeatureId> found = metamodel.find_features(from, link.role.text);
  if (found.empty()) unknown_role(metamodel, link, from, to);
  const std::string name = metamodel.feature_name(found[0]);
  if (metamodel.features[found[0]].kind == Feature::Kind::Attribute)
    type_error(link.role.span, name + " is an attribute; test it with `where`, or assign it with `:=`");

  const auto keep = [&](const auto& fits, const Span& span, const std::string& complaint) {
    std::erase_if(found, [&](FeatureId id) { return !fits(id); });
    if (found.empty()) type_error(span, complaint);
  };
  const auto target_of = [&](FeatureId id) { return metamodel.features[id].type.classifier; };
  const std::string holds = name + " leads to " + to_string(*ocl::innermost(binding.type_of(found[0])));
  keep(
      [&](FeatureId id) {
        if (target_of(id) == no_id || target_of(id) == binding.model.ecore.object) return true;
        return link.action == syntax::Action::Create ? metamodel.conforms(to, target_of(id))
                                                     : share_a_subclass(metamodel, to, target_of(id));
      },
      link.to.span, holds + ", but " + link.to.quoted() + " is of class " + metamodel.classifiers[to].name);
  if (const std::optional<syntax::Name>& back = link.back_role) {
    keep(
        [&](FeatureId id) {
          const FeatureId other = way_back(metamodel, id);
          return (other == no_id ? metamodel.features[id].opposite_name : metamodel.features[other].name) ==
                 back->text;
        },
        back->span, back->quoted() + " is not the opposite of " + name);
  }
  const bool is_ambiguous = found.size() > 1 && metamodel.features[found[0]].kind == Feature::Kind::Role &&
                            metamodel.features[found[0]].owner == metamodel.features[found[1]].owner;
  if (is_ambiguous) {
    type_error(link.role.span, "several roles are called " + link.role.quoted() +
                                   "; name the one that leads back too, as in `a.role <-> b.back`");
  }
  const FeatureId back = way_back(metamodel, found[0]);
  const bool is_computed =
      ocl::is_computed(metamodel, found[0]) || (back != no_id && ocl::is_computed(metamodel, back));
  return {found[0], is_computed ? no_id : back};
}

void require_changeable(const Metamodel& metamodel, const syntax::Link& link, FeatureId role) {
  const Feature& feature = metamodel.features[role];
  const std::string name = metamodel.feature_name(role);
  // A role that others only redefine has links of its own too.
  const bool is_derived = feature.end == no_id
                              ? ocl::is_computed(metamodel, role)
                              : is_derived_association(metamodel, metamodel.features[feature.end].owner);
  if (is_derived) type_error(link.role.span, name + " is derived, so its links follow from others");
  if (is_link_end(metamodel, role) || (feature.kind == Feature::Kind::Role && feature.end == no_id)) {
    type_error(link.span,
               "an object of an association class keeps its ends; create or delete the object instead");
  }
  if (feature.kind != Feature::Kind::Role) return;
  const model::Classifier& association = metamodel.classifiers[metamodel.features[feature.end].owner];
  const auto is_qualified = [&](FeatureId end) { return !metamodel.features[end].qualifiers.empty(); };
  const bool is_simple = association.ends.size() == 2 && std::ranges::none_of(association.ends, is_qualified);
  if (is_simple && (association.is_plain_association || link.action == syntax::Action::Delete)) return;
  type_error(link.span, "a link of " + association.name +
                            " is more than its two objects; create or delete an element of class " +
                            association.name + ", with a link to each end");
}

}  // namespace lazuli::mola
