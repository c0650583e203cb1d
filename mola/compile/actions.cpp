#include "mola/compile/actions.h"

#include <algorithm>
#include <set>

#include "mola/compile/after_links.h"
#include "mola/compile/queries.h"
#include "mola/compile/roles.h"
#include "ocl/binding/definitions.h"
#include "ocl/binding/navigation.h"

namespace lazuli::mola {
namespace {

using model::Feature;
using model::FeatureId;
using model::no_id;
using ocl::type_error;
using syntax::Action;

bool is_mandatory(const Feature& attribute) { return !attribute.multiplicity.allows(0); }

class ActionChecker {
 public:
  ActionChecker(Names names, Program& program, Diagnostics& warnings)
      : names_(std::move(names)),
        scope_(names_.scope()),
        binding_(scope_.binding()),
        metamodel_(binding_.metamodel),
        program_(program),
        warnings_(warnings) {}

  Actions run(const syntax::Rule& rule) {
    for (const syntax::Element& element : rule.elements) {
      if (element.action == Action::Create) add_creation(element);
      if (element.action == Action::Delete) actions_.deletions.push_back(use_of(element.name));
    }
    for (const syntax::Assignment& assignment : rule.assignments) add_assignment(assignment);
    std::vector<NewLink> new_links;
    for (const syntax::Link& link : rule.links) {
      if (link.action == Action::Create || link.action == Action::Delete) add_link(link, new_links);
    }
    order_link_objects();
    for (const std::size_t index : order_by_after_links(rule, new_links, scope_)) {
      const NewLink& link = new_links[index];
      actions_.created_links.push_back({link.from, link.role.forward, link.to, link.span});
    }
    return std::move(actions_);
  }

 private:
  Use use_of(const syntax::Name& name) const { return {names_.object(name), name.span}; }
  model::ClassifierId class_of(const Use& use) const { return scope_.type_of(use.slot)->classifier; }

  void add_creation(const syntax::Element& element) {
    const SlotId slot = scope_.require(element.name);
    names_.add_own(slot);
    const model::ClassifierId id = scope_.type_of(slot)->classifier;
    const model::Classifier& type = metamodel_.classifiers[id];
    if (type.is_abstract)
      type_error(element.type->span, type.name + " is abstract, and has no objects of its own");
    actions_.creations.push_back(
        {slot, id, std::vector<Use>(metamodel_.ends_of(id).size()), element.name.span});
    for (const FeatureId feature : type.slots) add_initial_value({slot, element.name.span}, feature);
  }

  // The metamodel's `init`, which is OCL and not MOLA.
  void add_initial_value(const Use& target, FeatureId id) {
    const Feature& feature = metamodel_.features[id];
    if (!feature.initializer.file || ocl::is_computed(metamodel_, id)) return;
    const ocl::ModelScope home = ocl::ModelScope::of_class(binding_, feature.owner);
    ocl::Checker checker = home.checker(warnings_);
    checker.bind("self", scope_[target.slot].variable, true);
    const ocl::CorePtr value = check_definition(checker, binding_, *home.parse(feature.initializer),
                                                binding_.type_of(id), "the value of `" + feature.name + "`");
    actions_.assignments.push_back({target, id, add_query(program_, scope_, value, feature.initializer)});
  }

  FeatureId find_attribute(model::ClassifierId owner, const syntax::Name& name) const {
    const FeatureId id = metamodel_.find_feature(owner, name.text);
    if (id == no_id) {
      type_error(name.span, metamodel_.classifiers[owner].name + " has no attribute " + name.quoted() +
                                ocl::suggestion(name.text, metamodel_.feature_names(owner)));
    }
    if (metamodel_.features[id].kind != Feature::Kind::Attribute) {
      type_error(name.span, name.quoted() + " is a role; change it with a link, as in `create a." +
                                name.text + " -> b`");
    }
    if (ocl::is_computed(metamodel_, id))
      type_error(name.span, name.quoted() + " is derived, and cannot be set");
    return id;
  }

  void add_assignment(const syntax::Assignment& assignment) {
    const ocl::Syntax& value = *assignment.value;
    if (!assignment.attribute) {
      const SlotId slot = scope_.require_variable(assignment.target);
      const ocl::CorePtr core =
          names_.check(value, scope_.type_of(slot), "the value of " + assignment.target.quoted());
      actions_.assignments.push_back(
          {{slot, assignment.target.span}, no_id, add_query(program_, scope_, core, value.span)});
      return;
    }
    const Use target = use_of(assignment.target);
    const auto moves_it = [&](const Assignment& each) {
      return each.attribute == no_id && each.target.slot == target.slot;
    };
    if (std::ranges::any_of(actions_.assignments, moves_it))
      type_error(target.span, "the rule has just pointed " + assignment.target.quoted() +
                                  " elsewhere; assign its attributes first");
    const FeatureId id = find_attribute(class_of(target), *assignment.attribute);
    const Feature& attribute = metamodel_.features[id];
    // An Ecore attribute with many values takes them from a collection of any kind.
    const ocl::TypePtr& declared = binding_.type_of(id);
    const ocl::TypePtr type =
        attribute.holds_list ? make_type(ocl::Type::Kind::Collection, {declared->element()}) : declared;
    const ocl::CorePtr core = names_.check(value, type, "the value of `" + attribute.name + "`", target.slot);
    if (core->type->is(ocl::Type::Kind::Void) && is_mandatory(attribute))
      type_error(value.span, metamodel_.feature_name(id) + " is mandatory, and cannot be NULL");
    if (core->extent == ocl::Extent::Infinite)
      type_error(value.span, "an attribute cannot hold an infinite collection");
    actions_.assignments.push_back({target, id, add_query(program_, scope_, core, value.span)});
  }

  void add_link(const syntax::Link& link, std::vector<NewLink>& new_links) {
    const Use from = use_of(link.from);
    const Use to = use_of(link.to);
    const Role role = find_role(binding_, link, class_of(from), class_of(to));
    if (link.action == Action::Delete) {
      require_changeable(metamodel_, link, role.forward);
      actions_.deleted_links.push_back({from, role.forward, to, link.span});
      return;
    }
    for (const Use& deleted : actions_.deletions) {
      if (deleted.slot == from.slot || deleted.slot == to.slot)
        type_error(link.span, "this link leads to an element that the rule deletes");
    }
    if (give_end(from, role.forward, to) || give_end(to, role.backward, from)) return;
    require_changeable(metamodel_, link, role.forward);
    new_links.push_back({from, role, to, link.span});
  }

  // A new object of an association class is made with its ends. Returns whether this is one of them.
  bool give_end(const Use& link_object, FeatureId end, const Use& object) {
    const auto creation = std::ranges::find(actions_.creations, link_object.slot, &Creation::slot);
    if (creation == actions_.creations.end()) return false;
    const std::vector<FeatureId>& ends = metamodel_.ends_of(creation->type);
    const auto found = std::ranges::find(ends, end);
    if (found == ends.end()) return false;
    Use& given = creation->ends[found - ends.begin()];
    if (given.span.file)
      type_error(object.span, metamodel_.feature_name(end) + " has been given an object already");
    given = object;
    return true;
  }

  // Each comes after the objects at its ends.
  void order_link_objects() {
    std::vector<Creation>& creations = actions_.creations;
    std::stable_partition(creations.begin(), creations.end(),
                          [](const Creation& each) { return each.ends.empty(); });
    for (auto creation = creations.begin(); creation != creations.end(); ++creation) {
      for (std::size_t i = 0; i < creation->ends.size(); ++i) {
        const Use& end = creation->ends[i];
        const std::string name = metamodel_.feature_name(metamodel_.ends_of(creation->type)[i]);
        if (!end.span.file)
          type_error(creation->span, "this element is a link, and needs a `create` link for " + name);
        if (std::ranges::find(creation, creations.end(), end.slot, &Creation::slot) != creations.end())
          type_error(end.span, "create this element before the one that it is an end of");
      }
    }
  }

  Names names_;
  const Scope& scope_;
  const ocl::Binding& binding_;
  const model::Metamodel& metamodel_;
  Program& program_;
  Diagnostics& warnings_;
  Actions actions_;
};

}  // namespace

Actions check_actions(const syntax::Rule& rule, Names names, Program& program, Diagnostics& warnings) {
  return ActionChecker(std::move(names), program, warnings).run(rule);
}

void warn_of_unset_attributes(const Program& program, const model::Metamodel& metamodel,
                              Diagnostics& warnings) {
  std::set<FeatureId> assigned;
  std::vector<Creation> creations;
  const auto gather = [&](const Actions& actions) {
    for (const Assignment& each : actions.assignments) assigned.insert(each.attribute);
    creations.insert(creations.end(), actions.creations.begin(), actions.creations.end());
  };
  for (const Rule& rule : program.rules) gather(rule.actions);
  for (const Loop& loop : program.loops) gather(loop.head.actions);
  std::ranges::sort(creations, {}, [](const Creation& each) { return each.span.begin; });
  for (const Creation& creation : creations) {
    for (const FeatureId id : metamodel.classifiers[creation.type].slots) {
      const Feature& feature = metamodel.features[id];
      const bool needs_value = feature.kind == Feature::Kind::Attribute && is_mandatory(feature) &&
                               feature.initial.is_null() && !feature.is_transient &&
                               !ocl::is_computed(metamodel, id);
      if (needs_value && !assigned.contains(id)) {
        warnings.warning(creation.span,
                         metamodel.feature_name(id) + " is mandatory, but no assignment gives it a value");
      }
    }
  }
}

}  // namespace lazuli::mola
