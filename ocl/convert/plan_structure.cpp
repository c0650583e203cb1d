// Classes, attributes and associations, and names for them that do not clash.
#include <algorithm>
#include <set>

#include "ocl/binding/navigation.h"
#include "ocl/convert/ecore_plan.h"
#include "ocl/model/text.h"

namespace lazuli::ocl {

using model::Classifier;
using model::ClassifierId;
using model::Feature;
using model::FeatureId;
using model::no_id;

namespace {

void bound(EcorePlan::Feature& feature, const model::Multiplicity& multiplicity) {
  feature.lower = std::ranges::min(multiplicity.ranges, {}, &model::Multiplicity::Range::lower).lower;
  for (const auto [lower, upper] : multiplicity.ranges) {
    if (feature.upper != model::unbounded)
      feature.upper = upper == model::unbounded ? upper : std::max(feature.upper, upper);
  }
}

class StructurePlanner {
 public:
  StructurePlanner(const Binding& source, EcorePlan& plan, Diagnostics& diagnostics)
      : source_(source), metamodel_(source.metamodel), plan_(plan), diagnostics_(diagnostics) {}

  void plan() {
    for (ClassifierId id = 0; id < metamodel_.classifiers.size(); ++id) {
      if (is_from_use(metamodel_, id)) add_classifier(id);
    }
    std::vector<FeatureId> features;
    for (FeatureId id = 0; id < metamodel_.features.size(); ++id) {
      if (is_from_use(metamodel_, metamodel_.features[id].owner)) features.push_back(id);
    }
    for (const FeatureId id : features) add_feature(id);
    // Superclasses choose first, and names that users gave go before those made here.
    std::ranges::stable_sort(features, {}, [&](FeatureId id) { return owner_of(id).ancestors.size(); });
    for (const FeatureId id : features) {
      if (!metamodel_.features[id].name.empty() && plan_.feature_for(id) != nullptr) keep_name(id);
    }
    for (const FeatureId id : features) {
      if (plan_.features.contains(id) && !named_.contains(id))
        claim_like(id, std::string(plan_.features[id].name));
    }
  }

 private:
  const Classifier& owner_of(FeatureId id) const {
    return metamodel_.classifiers[metamodel_.features[id].owner];
  }

  bool is_simple(const std::vector<FeatureId>& ends) const {
    return ends.size() == 2 && std::ranges::all_of(ends, [&](FeatureId end) {
             return metamodel_.features[end].qualifiers.empty();
           });
  }

  void add_classifier(ClassifierId id) {
    const Classifier& classifier = metamodel_.classifiers[id];
    std::string name = classifier.name;
    if (classifier.is_plain_association) {
      if (is_simple(classifier.ends) || derived_end_of(metamodel_, id) != no_id) return;
      const auto has_the_name = [&](const Classifier& other) {
        return &other != &classifier && other.package == classifier.package && other.name == name;
      };
      while (std::ranges::any_of(metamodel_.classifiers, has_the_name)) name += "Link";
    }
    plan_.classifiers[id] = name;
    if (classifier.kind == Classifier::Kind::Structure)
      diagnostics_.warning(classifier.span, "the data type " + name + " is written as a class");
  }

  void add_feature(FeatureId id) {
    const Feature& feature = metamodel_.features[id];
    if (feature.kind == Feature::Kind::Role) return add_role(id);
    if (!plan_.classifiers.contains(feature.owner) || feature.holds_list) return;
    if (feature.kind == Feature::Kind::Attribute) return add_attribute(id);
    plan_.features[id] = {.name = feature.name,
                          .type = {feature.type.classifier},
                          .span = feature.span,
                          .lower = 1,
                          .opposite = feature.opposite};
    std::string list = plan_.classifiers[feature.owner] + "As" + capitalised(feature.name);
    list[0] = absl::ascii_tolower(list[0]);
    plan_.features[feature.opposite] = {.name = list,
                                        .type = {.classifier = feature.owner, .many = true},
                                        .span = feature.span,
                                        .upper = model::unbounded,
                                        .opposite = id};
  }

  void add_attribute(FeatureId id) {
    const Feature& feature = metamodel_.features[id];
    const Span& span = feature.span.file ? feature.span : owner_of(id).span;
    try {
      const EcorePlan::Type type = ecore_type(plan_, metamodel_, *source_.type_of(id));
      plan_.features[id] = {.name = feature.name,
                            .type = type,
                            .span = span,
                            .upper = type.many ? model::unbounded : 1,
                            .is_derived = feature.derivation.file != nullptr};
    } catch (const Refusal& refusal) {
      warn_left_out(diagnostics_, span, metamodel_.feature_name(id), refusal.what());
    }
  }

  void add_role(FeatureId id) {
    const Feature& role = metamodel_.features[id];
    const Feature& start = start_of(metamodel_, role);
    const std::vector<FeatureId>& ends = metamodel_.classifiers[start.owner].ends;
    const bool is_counted = ends.size() == 2 && start.qualifiers.empty();
    EcorePlan::Feature made = {
        .name = role.name,
        .type = {role.type.classifier, "", role.type.many, role.type.ordered || !role.type.many},
        .span = role.span,
        .upper = role.type.many && !is_counted ? model::unbounded : 1};
    if (is_counted) bound(made, role.multiplicity);
    const bool is_computed = ocl::is_computed(metamodel_, id);
    const bool is_union = role.end != no_id && metamodel_.features[role.end].is_union;
    const bool is_class = plan_.classifiers.contains(start.owner);

    // The list of links becomes the role that leads to them, or without a class the role itself.
    if (is_class ? role.end == no_id : derived_end_of(metamodel_, start.owner) == no_id) {
      EcorePlan::Feature& stored = plan_.features[role.links] = made;
      stored.opposite =
          is_class ? metamodel_.features[role.links].opposite : metamodel_.features[role.end].opposite;
      if (!is_computed && !is_union) {
        plan_.stored_roles[id] = role.links;
        return;
      }
      stored.name = "own" + capitalised(role.name);
      stored.lower = 0;
    }
    // Where a list of links has the bounds, the role to the objects would only repeat them.
    if (is_class && !is_computed && !metamodel_.classifiers[start.owner].is_plain_association) {
      made.lower = 0;
      made.upper = role.type.many ? model::unbounded : 1;
    }
    made.is_derived = true;
    plan_.features[id] = made;
  }

  FeatureId holder_of(FeatureId id) const {
    const auto stored = plan_.stored_roles.find(id);
    return stored == plan_.stored_roles.end() ? id : stored->second;
  }

  // No class may have two features of one name, even by inheritance.
  bool claim(FeatureId id, const std::string& name) {
    const ClassifierId owner = metamodel_.features[id].owner;
    for (const ClassifierId other : owners_[name]) {
      for (const auto& [each, unused] : plan_.classifiers) {
        if (metamodel_.conforms(each, owner) && metamodel_.conforms(each, other)) return false;
      }
    }
    owners_[name].push_back(owner);
    plan_.features[id].name = name;
    named_.insert(id);
    return true;
  }

  void claim_like(FeatureId id, const std::string& stem) {
    for (int number = 1; !claim(id, number == 1 ? stem : stem + std::to_string(number));) ++number;
  }

  void keep_name(FeatureId id) {
    const Feature& feature = metamodel_.features[id];
    const bool is_role = feature.kind == Feature::Kind::Role;
    const auto has_the_name = [&](FeatureId other) {
      return metamodel_.features[other].name == feature.name;
    };
    const bool is_ambiguous = is_role && std::ranges::count_if(owner_of(id).features, has_the_name) > 1;
    if (!is_ambiguous && claim(holder_of(id), feature.name)) return;
    claim_like(holder_of(id), feature.name + (is_role ? "As" + capitalised(start_of(metamodel_, feature).name)
                                                      : "Of" + owner_of(id).name));
    diagnostics_.warning(plan_.feature_for(id)->span,
                         metamodel_.feature_name(id) + " is written as " +
                             model::quote(plan_.feature_for(id)->name) +
                             ", since Ecore allows a class one feature of a name");
  }

  const Binding& source_;
  const model::Metamodel& metamodel_;
  EcorePlan& plan_;
  Diagnostics& diagnostics_;
  std::map<std::string, std::vector<ClassifierId>> owners_;  // Of the features that have each name.
  std::set<FeatureId> named_;
};

}  // namespace

FeatureId derived_end_of(const model::Metamodel& metamodel, ClassifierId association) {
  for (const FeatureId end : metamodel.classifiers[association].ends) {
    if (metamodel.features[end].end_derivation.file) return end;
  }
  return no_id;
}

EcorePlan::Type ecore_type(const EcorePlan& plan, const model::Metamodel& metamodel, const Type& type) {
  using Kind = Type::Kind;
  const bool many = type.is_collection() && !type.is(Kind::Collection);
  const Type& element = many ? *type.element() : type;
  EcorePlan::Type made = {
      .many = many, .ordered = !many || type.is_ordered(), .unique = !many || type.is_unique()};
  // Each of these starts as null, as an attribute does in USE.
  if (element.is(Kind::Boolean)) made.built_in = "EBooleanObject";
  if (element.is(Kind::Integer) || element.is(Kind::Natural)) made.built_in = "EBigInteger";
  if (element.is(Kind::Real)) made.built_in = "EDoubleObject";
  if (element.is(Kind::String)) made.built_in = "EString";
  if (element.is(Kind::Any)) made.built_in = "EJavaObject";
  if (!made.built_in.empty()) return made;
  made.classifier = element.classifier;
  const bool is_classifier = element.is(Kind::Class) || element.is(Kind::Enumeration);
  if (is_classifier &&
      (plan.classifiers.contains(made.classifier) || !is_from_use(metamodel, made.classifier)))
    return made;
  type_error({}, "Ecore has no type like " + to_string(type));
}

void EcorePlan::add_invariant(Constraint invariant) {
  const std::string stem = invariant.name;
  for (int number = 2; !invariant_names.emplace(invariant.context, invariant.name).second; ++number)
    invariant.name = stem + "_" + std::to_string(number);
  invariants.push_back(std::move(invariant));
}

const std::string& EcorePlan::name_of(const model::Metamodel& metamodel, FeatureId id) const {
  const Feature* planned = feature_for(id);
  if (planned == nullptr) type_error({}, "it uses " + metamodel.feature_name(id));
  return planned->name;
}

void warn_left_out(Diagnostics& diagnostics, const Span& span, const std::string& what,
                   const std::string& cause) {
  diagnostics.warning(span, what + " is left out: " + cause);
}

void plan_structure(const Binding& source, EcorePlan& plan, Diagnostics& diagnostics) {
  StructurePlanner(source, plan, diagnostics).plan();
}

}  // namespace lazuli::ocl
