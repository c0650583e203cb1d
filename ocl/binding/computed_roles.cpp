#include <algorithm>

#include "ocl/binding/definitions.h"
#include "ocl/binding/navigation.h"

namespace lazuli::ocl {

using model::Feature;
using model::FeatureId;
using model::no_id;

namespace {

// A derivation gives the objects at its own end for one object at each of the others. Navigation in any other
// direction tries every choice of objects for the ends that it does not start from.
class DerivedAssociation {
 public:
  DerivedAssociation(const Binding& binding, const Feature& role, FeatureId derived_end)
      : binding_(binding),
        metamodel_(binding.metamodel),
        navigation_(binding),
        role_(role),
        derived_end_(derived_end) {}

  CorePtr navigate(const VariablePtr& self, Diagnostics& warnings) {
    const FeatureId start = metamodel_.features[role_.links].opposite;
    for (const FeatureId end : metamodel_.classifiers[metamodel_.features[start].owner].ends) {
      if (end == derived_end_) continue;
      const Feature& declared = metamodel_.features[end];
      ends_.push_back(end);
      objects_.push_back(
          end == start ? self : make_variable(declared.name, binding_.types.of(declared.type.classifier)));
    }
    CorePtr found = derive(warnings);
    if (role_.end != derived_end_) {
      const TypePtr boolean = make_type(Type::Kind::Boolean);
      const CorePtr is_linked = start == derived_end_
                                    ? navigation_.apply("includes", {found, Builder::use(self)}, boolean)
                                    : navigation_.apply("notEmpty", {found}, boolean);
      const VariablePtr& target = objects_[std::ranges::find(ends_, role_.end) - ends_.begin()];
      const CorePtr chosen = navigation_.choose(is_linked, Builder::use(target), navigation_.null());
      found = navigation_.apply("oclAsSet", {chosen}, make_type(Type::Kind::Set, {target->type}));
    }
    for (std::size_t i = 0; i < ends_.size(); ++i) {
      if (ends_[i] == start) continue;
      const CorePtr all = navigation_.instances(metamodel_.features[ends_[i]].type.classifier);
      found = navigation_.apply("collectFlat", {all, navigation_.body(objects_[i], found)},
                                make_type(Type::Kind::Bag, {found->type->element()}));
    }
    return found;
  }

 private:
  CorePtr derive(Diagnostics& warnings) const {
    const Feature& end = metamodel_.features[derived_end_];
    const std::vector<model::Parameter>& parameters = end.derivation_parameters;
    if (parameters.size() != objects_.size() && !(parameters.empty() && objects_.size() == 1)) {
      type_error(end.span,
                 "this derivation needs a parameter for each other end, as in `derived(a : A, b : B) = ...`");
    }
    const ModelScope scope = ModelScope::of_class(binding_, end.owner);
    Checker checker = scope.checker(warnings);
    if (objects_.size() == 1) checker.bind("self", objects_[0], true);
    for (std::size_t i = 0; i < parameters.size(); ++i) checker.bind(parameters[i].name, objects_[i]);
    const TypePtr type = make_type(Type::Kind::OrderedSet, {binding_.types.of(end.type.classifier)});
    const CorePtr value = check_definition(checker, binding_, *scope.parse(end.end_derivation), type,
                                           "the value of `" + end.name + "`");
    // An undefined object is no link.
    return navigation_.apply("excluding", {navigation_.gather({value}, type), navigation_.null()}, type);
  }

  const Binding& binding_;
  const model::Metamodel& metamodel_;
  Navigation navigation_;
  const Feature& role_;
  FeatureId derived_end_;
  std::vector<FeatureId> ends_;
  std::vector<VariablePtr> objects_;
};

}  // namespace

CorePtr computed_role(const Binding& binding, FeatureId id, const VariablePtr& self, Diagnostics& warnings) {
  const model::Metamodel& metamodel = binding.metamodel;
  const Feature& role = metamodel.features[id];
  const Navigation navigation(binding);
  for (const FeatureId end : metamodel.classifiers[metamodel.features[role.links].type.classifier].ends) {
    if (!metamodel.features[end].end_derivation.file) continue;
    if (role.end == no_id) type_error(role.span, "an association class cannot be derived");
    return navigation.gather({DerivedAssociation(binding, role, end).navigate(self, warnings)},
                             binding.type_of(id));
  }
  std::vector<CorePtr> parts;
  if (role.end == no_id || !metamodel.features[role.end].is_union)
    parts.push_back(navigation.read_stored(Builder::use(self), id));
  for (const FeatureId special : role.includes) {
    const CorePtr has_it = navigation.is_instance(Builder::use(self), metamodel.features[special].owner);
    parts.push_back(
        navigation.choose(has_it, navigation.read(Builder::use(self), special), navigation.null()));
  }
  return navigation.gather(parts, binding.type_of(id));
}

}  // namespace lazuli::ocl
