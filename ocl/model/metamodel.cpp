#include "ocl/model/metamodel.h"

#include <algorithm>
#include <utility>

namespace lazuli::model {
namespace {

template <typename Element>
std::uint32_t push(std::vector<Element>& elements, Element element) {
  elements.push_back(std::move(element));
  return static_cast<std::uint32_t>(elements.size() - 1);
}

bool is_laid_out(const Classifier& classifier) { return !classifier.ancestors.empty(); }

}  // namespace

bool Multiplicity::is_many() const {
  return std::ranges::any_of(ranges, [](Range range) { return range.upper == unbounded || range.upper > 1; });
}

bool Multiplicity::allows(std::size_t count) const {
  return std::ranges::any_of(ranges, [&](Range range) {
    return std::cmp_greater_equal(count, range.lower) &&
           (range.upper == unbounded || std::cmp_less_equal(count, range.upper));
  });
}

std::string Multiplicity::to_string() const {
  std::string text;
  for (const Range& range : ranges) {
    text += (text.empty() ? "" : ",") + std::to_string(range.lower);
    if (range.upper == range.lower) continue;
    text += ".." + (range.upper == unbounded ? "*" : std::to_string(range.upper));
  }
  return text;
}

ClassifierId Metamodel::add(Classifier classifier) { return push(classifiers, std::move(classifier)); }

LiteralId Metamodel::add(Literal literal) {
  const ClassifierId owner = literal.enumeration;
  return classifiers[owner].literals.emplace_back(push(literals, std::move(literal)));
}

FeatureId Metamodel::add(Feature feature) {
  const ClassifierId owner = feature.owner;
  return classifiers[owner].features.emplace_back(push(features, std::move(feature)));
}

OperationId Metamodel::add(Operation operation) {
  const ClassifierId owner = operation.owner;
  return classifiers[owner].operations.emplace_back(push(operations, std::move(operation)));
}

void Metamodel::add_conditions(OperationId id, ClassifierId context, const Operation& written) {
  auto add_each = [&](const std::vector<Constraint>& conditions, std::vector<Constraint>& to) {
    for (Constraint condition : conditions) {
      condition.context = context;
      for (const Parameter& parameter : written.parameters) condition.variables.push_back(parameter.name);
      to.push_back(std::move(condition));
    }
  };
  add_each(written.preconditions, operations[id].preconditions);
  add_each(written.postconditions, operations[id].postconditions);
}

ClassifierId Metamodel::lay_out() {
  std::vector<bool> entered(classifiers.size());
  for (ClassifierId start = 0; start < classifiers.size(); ++start) {
    std::vector<ClassifierId> path = {start};
    while (!path.empty() && !is_laid_out(classifiers[start])) {
      entered[path.back()] = true;
      const std::vector<ClassifierId>& supertypes = classifiers[path.back()].supertypes;
      auto waiting =
          std::ranges::find_if(supertypes, [&](ClassifierId id) { return !is_laid_out(classifiers[id]); });
      if (waiting == supertypes.end()) {
        lay_out(path.back());
        path.pop_back();
      } else if (entered[*waiting]) {
        return *waiting;
      } else {
        path.push_back(*waiting);
      }
    }
  }
  return no_id;
}

void Metamodel::lay_out(ClassifierId type) {
  Classifier& classifier = classifiers[type];
  classifier.is_ancestor.assign(classifiers.size(), false);
  classifier.is_ancestor[type] = true;
  classifier.ancestors = {type};
  for (ClassifierId supertype : classifier.supertypes) {
    for (FeatureId inherited : classifiers[supertype].slots) {
      if (!classifier.is_ancestor[features[inherited].owner]) classifier.slots.push_back(inherited);
    }
    for (ClassifierId ancestor : classifiers[supertype].ancestors) {
      // An ancestor that is reached twice moves back, behind all its subclasses.
      if (classifier.is_ancestor[ancestor]) std::erase(classifier.ancestors, ancestor);
      classifier.ancestors.push_back(ancestor);
      classifier.is_ancestor[ancestor] = true;
    }
  }
  for (FeatureId own : classifier.features) {
    if (features[own].is_stored()) features[own].slot = push(classifier.slots, own);
  }
  for (FeatureId feature : classifier.slots) {
    if (features[feature].is_containment) classifier.containments.push_back(feature);
    if (features[feature].is_identifier && classifier.identifier == no_id) classifier.identifier = feature;
  }
}

std::uint32_t Metamodel::search_slot(ClassifierId type, FeatureId feature) const {
  const std::vector<FeatureId>& slots = classifiers[type].slots;
  auto found = std::ranges::find(slots, feature);
  return found == slots.end() ? no_id : static_cast<std::uint32_t>(found - slots.begin());
}

std::vector<ClassifierId> Metamodel::find_classifiers(const std::vector<std::string>& path) const {
  std::vector<ClassifierId> own;
  std::vector<ClassifierId> built_in;
  for (ClassifierId id = 0; id < classifiers.size(); ++id) {
    if (classifiers[id].name != path.back()) continue;
    std::size_t unmatched = path.size() - 1;
    for (PackageId package = classifiers[id].package; unmatched > 0 && package != no_id;
         package = packages[package].parent) {
      const std::string& name = path[unmatched - 1];
      if (packages[package].name != name && std::ranges::count(packages[package].aliases, name) == 0) break;
      --unmatched;
    }
    if (unmatched == 0) (packages[classifiers[id].package].built_in ? built_in : own).push_back(id);
  }
  return own.empty() ? built_in : own;
}

ClassifierId Metamodel::find_classifier(PackageId package, std::string_view name) const {
  for (ClassifierId id = 0; id < classifiers.size(); ++id) {
    if (classifiers[id].package == package && classifiers[id].name == name) return id;
  }
  return no_id;
}

std::vector<FeatureId> Metamodel::find_features(ClassifierId type, std::string_view name) const {
  std::vector<FeatureId> found;
  for (ClassifierId ancestor : classifiers[type].ancestors) {
    for (FeatureId id : classifiers[ancestor].features) {
      if (features[id].name != name || name.empty()) continue;
      const bool hidden = std::ranges::any_of(found, [&](FeatureId nearer) {
        return features[nearer].owner != ancestor && conforms(features[nearer].owner, ancestor);
      });
      if (!hidden) found.push_back(id);
    }
  }
  return found;
}

FeatureId Metamodel::find_feature(ClassifierId type, std::string_view name) const {
  const std::vector<FeatureId> found = find_features(type, name);
  return found.empty() ? no_id : found.front();
}

const std::vector<FeatureId>& Metamodel::ends_of(ClassifierId association) const {
  for (ClassifierId ancestor : classifiers[association].ancestors) {
    if (!classifiers[ancestor].ends.empty()) return classifiers[ancestor].ends;
  }
  return classifiers[association].ends;
}

std::vector<std::string> Metamodel::feature_names(ClassifierId type) const {
  std::vector<std::string> names;
  for (ClassifierId ancestor : classifiers[type].ancestors) {
    for (FeatureId id : classifiers[ancestor].features) {
      if (!features[id].name.empty()) names.push_back(features[id].name);
    }
  }
  return names;
}

std::vector<std::string> Metamodel::classifier_names() const {
  std::vector<std::string> names;
  for (const Classifier& classifier : classifiers) {
    if (!packages[classifier.package].built_in) names.push_back(classifier.name);
  }
  return names;
}

std::string Metamodel::qualified_name(ClassifierId type) const {
  std::string name = classifiers[type].name;
  for (PackageId package = classifiers[type].package; package != no_id; package = packages[package].parent) {
    name = packages[package].name + "::" + name;
  }
  return name;
}

std::string Metamodel::feature_name(FeatureId feature) const {
  return classifiers[features[feature].owner].name + "::" + features[feature].name;
}

}  // namespace lazuli::model
