#include "ocl/model/use/associations.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "ocl/model/text.h"

namespace lazuli::model {
namespace {

void add_once(std::vector<std::uint32_t>& ids, std::uint32_t id) {
  if (std::ranges::find(ids, id) == ids.end()) ids.push_back(id);
}

}  // namespace

void Associations::add(ClassifierId association, const ClassDeclaration& declared,
                       const std::vector<ClassifierId>& classes) {
  declared_.emplace_back(association, &declared);
  for (std::size_t index = 0; index < classes.size(); ++index) {
    const EndDeclaration& written = declared.ends[index];
    Feature end = {.kind = Feature::Kind::Reference,
                   .name = written.role.text,
                   .owner = association,
                   .type = {.classifier = classes[index]},
                   .span = written.role.span,
                   .derivation_parameters = written.derivation_parameters,
                   .end_derivation = written.derivation,
                   .is_union = written.is_union,
                   .is_ordered_end = written.is_ordered,
                   .is_composite = declared.is_composition && index == 0,
                   .end_multiplicity = written.multiplicity};
    for (const Parameter& qualifier : written.qualifiers) {
      end.qualifiers.push_back(
          metamodel_.add(Feature{.name = qualifier.name, .owner = association, .type = qualifier.type}));
    }
    const FeatureId end_id = metamodel_.add(std::move(end));
    const FeatureId links = metamodel_.add(Feature{.kind = Feature::Kind::Reference,
                                                   .owner = classes[index],
                                                   .type = {.classifier = association, .many = true},
                                                   .multiplicity = Multiplicity::between(0, unbounded),
                                                   .opposite = end_id,
                                                   .holds_list = true});
    metamodel_.features[end_id].opposite = links;
    metamodel_.classifiers[association].ends.push_back(end_id);
  }
  for (std::size_t from = 0; from < classes.size(); ++from) add_roles(association, declared, from);
}

// From one end, a role leads to each other end, and to the links themselves if they are objects.
void Associations::add_roles(ClassifierId association, const ClassDeclaration& declared, std::size_t from) {
  const std::vector<FeatureId> ends = metamodel_.classifiers[association].ends;
  const bool is_binary = ends.size() == 2;
  Feature role = {.kind = Feature::Kind::Role,
                  .owner = metamodel_.features[ends[from]].type.classifier,
                  .links = metamodel_.features[ends[from]].opposite};
  const bool is_qualified = !declared.ends[from].qualifiers.empty();
  for (std::size_t to = 0; to < ends.size(); ++to) {
    if (to == from) continue;
    const EndDeclaration& written = declared.ends[to];
    role.name = written.role.text;
    role.span = written.role.span;
    role.end = ends[to];
    role.multiplicity = written.multiplicity;
    role.type = {.classifier = metamodel_.features[ends[to]].type.classifier,
                 .many = !is_binary || is_qualified || written.multiplicity.is_many(),
                 .ordered = written.is_ordered};
    roles_.push_back(metamodel_.add(role));
  }
  if (declared.is_plain_association) return;
  role.name = declared.name.text;
  role.name[0] = absl::ascii_tolower(role.name[0]);
  role.span = declared.name.span;
  role.end = no_id;
  role.type.classifier = association;
  role.type.ordered = role.type.ordered && is_binary;
  roles_.push_back(metamodel_.add(role));
}

std::vector<ClassifierId> Associations::ancestors_of(ClassifierId type) const {
  std::vector<ClassifierId> ancestors = {type};
  for (std::size_t next = 0; next < ancestors.size(); ++next) {
    for (ClassifierId supertype : metamodel_.classifiers[ancestors[next]].supertypes)
      add_once(ancestors, supertype);
  }
  return ancestors;
}

bool Associations::inherits(ClassifierId type, ClassifierId from) const {
  return std::ranges::count(ancestors_of(type), from) > 0;
}

FeatureId Associations::other_end(FeatureId end) const {
  const std::vector<FeatureId>& ends = metamodel_.classifiers[metamodel_.features[end].owner].ends;
  return ends[ends[0] == end ? 1 : 0];
}

// The nearest end of that name that can be reached from where this one can, and best of a wider class.
FeatureId Associations::find_general_end(FeatureId end, const Name& name) const {
  const Feature& special = metamodel_.features[end];
  FeatureId misfit = no_id;
  for (ClassifierId source : ancestors_of(metamodel_.features[other_end(end)].type.classifier)) {
    for (FeatureId id : metamodel_.classifiers[source].features) {
      const Feature& role = metamodel_.features[id];
      if (role.name != name.text || role.end == no_id || metamodel_.features[role.end].owner == special.owner)
        continue;
      if (inherits(special.type.classifier, role.type.classifier)) return role.end;
      misfit = id;
    }
  }
  if (misfit == no_id)
    throw ReadError{name.span, "no association of a superclass has the role " + quote(name.text)};
  throw ReadError{name.span, metamodel_.feature_name(misfit) + " cannot hold objects of class " +
                                 metamodel_.classifiers[special.type.classifier].name};
}

// Each role that leads to the general end also gives what the matching role to the special end does.
void Associations::include(FeatureId general_end, FeatureId special_end) {
  for (FeatureId general : roles_) {
    if (metamodel_.features[general].end != general_end) continue;
    for (FeatureId special : roles_) {
      if (metamodel_.features[special].end != special_end) continue;
      if (inherits(metamodel_.features[special].owner, metamodel_.features[general].owner)) {
        add_once(metamodel_.features[general].includes, special);
      }
    }
  }
}

void Associations::relate_end(FeatureId end, const Name& name, bool redefines) {
  const FeatureId general = find_general_end(end, name);
  const ClassifierId association = metamodel_.features[end].owner;
  const ClassifierId general_association = metamodel_.features[general].owner;
  add_once(redefines ? metamodel_.features[end].redefines : metamodel_.features[end].subsets, general);
  if (!redefines && !metamodel_.features[general].is_union) return;
  include(general, end);
  add_once(metamodel_.features[end].specialises, general);
  if (metamodel_.classifiers[association].ends.size() != 2) return;

  // What holds for one end of a binary association holds for the other.
  if (redefines) include(other_end(general), other_end(end));
  add_once(metamodel_.features[other_end(end)].specialises, other_end(general));
  if (metamodel_.classifiers[general_association].is_plain_association &&
      !inherits(general_association, association)) {
    add_once(metamodel_.classifiers[association].supertypes, general_association);
  }
}

void Associations::inherit_ends(ClassifierId association, const ClassDeclaration& declared) {
  const std::vector<FeatureId>& ends = metamodel_.classifiers[association].ends;
  for (ClassifierId ancestor : ancestors_of(association)) {
    const std::vector<FeatureId>& general = metamodel_.classifiers[ancestor].ends;
    if (ancestor == association || general.empty()) continue;
    if (metamodel_.classifiers[ancestor].is_plain_association) {
      throw ReadError{declared.name.span, "only an association class can be inherited from"};
    }
    if (general.size() != ends.size()) {
      throw ReadError{declared.name.span, declared.name.text + " must have as many ends as its superclass " +
                                              metamodel_.classifiers[ancestor].name};
    }
    for (std::size_t index = 0; index < ends.size(); ++index) {
      const ClassifierId wanted = metamodel_.features[general[index]].type.classifier;
      if (!inherits(metamodel_.features[ends[index]].type.classifier, wanted)) {
        throw ReadError{declared.ends[index].type.span,
                        "this end must be " + metamodel_.classifiers[wanted].name + " or a subclass, as in " +
                            metamodel_.classifiers[ancestor].name};
      }
      add_once(metamodel_.features[ends[index]].specialises, general[index]);
    }
    include_by_position(general, ends);
  }
}

void Associations::include_by_position(const std::vector<FeatureId>& general,
                                       const std::vector<FeatureId>& special) {
  auto role_between = [&](const std::vector<FeatureId>& ends, std::size_t from, std::size_t to) {
    return *std::ranges::find_if(roles_, [&](FeatureId id) {
      const Feature& role = metamodel_.features[id];
      return role.links == metamodel_.features[ends[from]].opposite &&
             role.end == (from == to ? no_id : ends[to]);
    });
  };
  for (std::size_t from = 0; from < general.size(); ++from) {
    for (std::size_t to = 0; to < general.size(); ++to) {
      add_once(metamodel_.features[role_between(general, from, to)].includes,
               role_between(special, from, to));
    }
  }
}

// Two ends that redefine the same end are both that end, so the wider holds what the narrower does.
void Associations::include_if_narrower(FeatureId wide, FeatureId narrow) {
  const std::vector<FeatureId>& wide_redefines = metamodel_.features[wide].redefines;
  if (std::ranges::find_first_of(wide_redefines, metamodel_.features[narrow].redefines) ==
      wide_redefines.end())
    return;
  const auto fits_in = [&](FeatureId inner, FeatureId outer) {
    const auto class_at = [&](FeatureId end) { return metamodel_.features[end].type.classifier; };
    return inherits(class_at(inner), class_at(outer)) &&
           inherits(class_at(other_end(inner)), class_at(other_end(outer)));
  };
  if (!fits_in(narrow, wide) || fits_in(wide, narrow)) return;
  include(wide, narrow);
  include(other_end(wide), other_end(narrow));
}

void Associations::relate() {
  for (auto [association, declared] : declared_) inherit_ends(association, *declared);
  for (auto [association, declared] : declared_) {
    for (std::size_t index = 0; index < declared->ends.size(); ++index) {
      const FeatureId end = metamodel_.classifiers[association].ends[index];
      for (const Name& name : declared->ends[index].subsets) relate_end(end, name, false);
      for (const Name& name : declared->ends[index].redefines) relate_end(end, name, true);
    }
  }
  std::vector<FeatureId> redefining;
  for (auto [association, declared] : declared_) {
    const std::vector<FeatureId>& ends = metamodel_.classifiers[association].ends;
    if (ends.size() != 2) continue;
    std::ranges::copy_if(ends, std::back_inserter(redefining),
                         [&](FeatureId end) { return !metamodel_.features[end].redefines.empty(); });
  }
  for (const FeatureId wide : redefining) {
    for (const FeatureId narrow : redefining) include_if_narrower(wide, narrow);
  }
}

}  // namespace lazuli::model
