// Derivations, operations and invariants, as the text of OCL.
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <set>

#include "ocl/convert/standard_ocl.h"
#include "ocl/model/text.h"
#include "ocl/model/use/scanner.h"
#include "ocl/model/writing/xml_writer.h"

namespace lazuli::ocl {

using absl::StrCat;
using model::ClassifierId;
using model::Feature;
using model::FeatureId;
using model::no_id;

namespace {

std::string written(const Span& span) { return std::string(model::text_of(span)); }

std::string with_alias(const std::string& alias, const std::string& name, const std::string& body) {
  return alias.empty() || alias == name ? body : StrCat("let ", alias, " = ", name, " in ", body);
}

// The objects of a collection, each once, as a value of the type.
std::string shaped(const std::string& objects, const EcorePlan::Type& type) {
  if (type.many) return objects + (type.ordered ? "->asOrderedSet()" : "->asSet()");
  return StrCat("let found = ", objects, "->asOrderedSet() in if found->isEmpty() then null ",
                "else if found->size() = 1 then found->first() else invalid endif endif");
}

class BehaviourPlanner {
 public:
  BehaviourPlanner(const Binding& source, EcorePlan& plan, Diagnostics& diagnostics)
      : source_(source), metamodel_(source.metamodel), plan_(plan), diagnostics_(diagnostics) {}

  void plan() {
    for (const model::Constraint& invariant : metamodel_.invariants) {
      attempt(invariant.span, "the invariant " + class_name(invariant.context) + "::" + invariant.name, [&] {
        if (!is_from_use(metamodel_, invariant.context)) return;
        add_invariant(invariant);
      });
    }
    for (FeatureId id = 0; id < metamodel_.features.size(); ++id) {
      if (plan_.feature_for(id) != nullptr) complete_feature(id);
    }
    for (const model::Operation& operation : metamodel_.operations) {
      if (!is_from_use(metamodel_, operation.owner)) continue;
      attempt(operation.span, class_name(operation.owner) + "::" + operation.name,
              [&] { add_operation(operation); });
    }
    std::set<SourcePtr> files;
    for (const auto& [id, name] : plan_.classifiers) {
      const SourcePtr& file = metamodel_.classifiers[id].span.file;
      if (files.insert(file).second) warn_of_unread(file);
    }
  }

 private:
  const std::string& class_name(ClassifierId id) const { return metamodel_.classifiers[id].name; }

  template <typename Work>
  bool attempt(const Span& span, const std::string& what, const Work& work) {
    try {
      work();
      return true;
    } catch (const Refusal& refusal) {
      warn_left_out(diagnostics_, span, what, refusal.what());
      return false;
    }
  }

  std::string standard(const std::string& text, const Setting& setting) const {
    if (const auto fault = model::unwritable_in(text)) type_error({}, "XML 1.0 does not allow " + *fault);
    return standard_ocl(source_, plan_, text, setting);
  }

  const std::string& name_of(FeatureId id) const { return plan_.name_of(metamodel_, id); }

  void add_invariant(const model::Constraint& invariant) {
    const std::string all = class_name(invariant.context) + ".allInstances()";
    const std::string alias = invariant.variables.empty() ? "" : invariant.variables[0];
    std::string body = written(invariant.body);
    for (std::size_t i = invariant.variables.size(); i > 1; --i)
      body = StrCat(all, invariant.existential ? "->exists(" : "->forAll(", invariant.variables[i - 1], " | ",
                    body, ")");
    EcorePlan::Constraint made = {invariant.name, invariant.context, invariant.span,
                                  standard(with_alias(alias, "self", body), {invariant.context})};
    if (invariant.message.file)
      made.message = standard(with_alias(alias, "self", written(invariant.message)), {invariant.context});
    if (invariant.existential) {
      // Only an operation can give `self` another value.
      const std::string test = invariant.name + "Holds";
      plan_.operations.push_back(
          {test, invariant.context, invariant.span, {}, {.built_in = "EBooleanObject"}, made.body});
      made.body = StrCat(all, "->exists(each | let holds = each.", test,
                         "() in not holds.oclIsUndefined() and holds)");
      diagnostics_.warning(invariant.span, "in Ecore, this existential invariant also holds when " +
                                               class_name(invariant.context) + " has no objects");
    }
    plan_.add_invariant(std::move(made));
  }

  void complete_feature(FeatureId id) {
    const Feature& feature = metamodel_.features[id];
    const std::string what = metamodel_.feature_name(id);
    for (const model::Constraint& special : feature.special_derivations)
      warn_left_out(diagnostics_, special.span, "this derivation of " + what,
                    "Ecore has one for all subclasses");
    if (plan_.features.contains(id) && plan_.features[id].is_derived) {
      EcorePlan::Feature& planned = plan_.features[id];
      if (!attempt(planned.span, what, [&] { planned.derivation = derivation_of(feature, planned.type); })) {
        plan_.features.erase(id);
        return;
      }
    } else if (feature.initializer.file && plan_.features.contains(id)) {
      attempt(feature.initializer, "the initial value of " + what,
              [&] { plan_.features[id].initial = standard(written(feature.initializer), {feature.owner}); });
    } else if (feature.derivation.file) {
      warn_left_out(diagnostics_, feature.derivation, "this derivation of " + what,
                    "the role also has links");
    }
    if (feature.kind != Feature::Kind::Role || start_of(metamodel_, feature).qualifiers.empty()) return;
    attempt(feature.span, "navigation to " + what + " by qualifiers", [&] { add_qualified_navigation(id); });
  }

  std::string derivation_of(const Feature& feature, const EcorePlan::Type& type) const {
    if (feature.derivation.file) return standard(written(feature.derivation), {feature.owner});
    const ClassifierId association = start_of(metamodel_, feature).owner;
    if (const FeatureId end = derived_end_of(metamodel_, association); end != no_id)
      return shaped(derived_objects(feature, end), type);
    std::vector<std::string> parts;
    if (feature.end == no_id || !metamodel_.features[feature.end].is_union)
      parts.push_back(StrCat("self.", name_of(feature.links), "->asSequence()", step_to_end(feature)));
    for (const FeatureId special : feature.includes) {
      const ClassifierId owner = metamodel_.features[special].owner;
      const std::string read = StrCat(".", name_of(special), "->asSequence()");
      parts.push_back(owner == feature.owner
                          ? "self" + read
                          : StrCat("(if self.oclIsKindOf(", class_name(owner), ") then self.oclAsType(",
                                   class_name(owner), ")", read, " else Sequence{} endif)"));
    }
    std::string all = parts.empty() ? "Sequence{}" : parts[0];
    for (std::size_t i = 1; i < parts.size(); ++i) all += "->union(" + parts[i] + ")";
    return shaped(all, type);
  }

  // From links that are objects to what the role gives.
  std::string step_to_end(const Feature& role) const {
    const bool is_needed = role.end != no_id && plan_.classifiers.contains(start_of(metamodel_, role).owner);
    return is_needed ? "." + name_of(role.end) : "";
  }

  std::string derived_objects(const Feature& role, FeatureId derived_end) const {
    const Feature& end = metamodel_.features[derived_end];
    if (role.end == no_id || metamodel_.classifiers[end.owner].ends.size() != 2)
      type_error({}, "only a plain binary association can be derived in Ecore");
    if (role.end == derived_end) {
      const std::string alias = end.derivation_parameters.empty() ? "" : end.derivation_parameters[0].name;
      return StrCat("(", standard(with_alias(alias, "self", written(end.end_derivation)), {role.owner}),
                    ")->excluding(null)");
    }
    const auto leads_there = [&](const Feature& other) { return other.end == derived_end; };
    const auto forward = std::ranges::find_if(metamodel_.features, leads_there) - metamodel_.features.begin();
    return StrCat(class_name(role.type.classifier), ".allInstances()->select(each | each.", name_of(forward),
                  "->includes(self))");
  }

  void add_qualified_navigation(FeatureId id) {
    const Feature& role = metamodel_.features[id];
    const EcorePlan::Feature& planned = *plan_.feature_for(id);
    EcorePlan::Operation made = {qualified_name_of(planned), role.owner, role.span, {}, planned.type};
    made.result.many = role.multiplicity.is_many();
    std::vector<std::string> tests;
    for (const FeatureId qualifier : start_of(metamodel_, role).qualifiers) {
      const std::string& name = name_of(qualifier);
      made.parameters.emplace_back(name, plan_.feature_for(qualifier)->type);
      tests.push_back(StrCat("eachLink.", name, " = ", name));
    }
    made.body = shaped(StrCat("self.", name_of(role.links), "->asSequence()->select(eachLink | ",
                              absl::StrJoin(tests, " and "), ")", step_to_end(role)),
                       made.result);
    plan_.operations.push_back(std::move(made));
  }

  void add_operation(const model::Operation& operation) {
    const ModelScope scope = ModelScope::of_class(source_, operation.owner);
    EcorePlan::Operation made = {operation.name, operation.owner, operation.span};
    Setting setting = {operation.owner};
    for (const model::Parameter& parameter : operation.parameters) {
      setting.parameters.push_back({parameter.name, scope.resolve(parameter.type)});
      made.parameters.emplace_back(parameter.name,
                                   ecore_type(plan_, metamodel_, *setting.parameters.back().type));
    }
    const TypePtr result = scope.resolve(operation.result);
    if (operation.result.is_given()) made.result = ecore_type(plan_, metamodel_, *result);
    if (operation.is_imperative) {
      warn_left_out(diagnostics_, operation.span,
                    "the body of " + class_name(operation.owner) + "::" + operation.name, "it is imperative");
    } else if (operation.body.file) {
      made.body = standard(with_alias(operation.self_name, "self", written(operation.body)), setting);
    }
    made.preconditions = conditions_of(operation, operation.preconditions, setting);
    setting.parameters.push_back({"result", result});
    setting.is_postcondition = true;
    made.postconditions = conditions_of(operation, operation.postconditions, setting);
    plan_.operations.push_back(std::move(made));
  }

  std::vector<EcorePlan::Constraint> conditions_of(const model::Operation& operation,
                                                   const std::vector<model::Constraint>& conditions,
                                                   const Setting& setting) {
    std::vector<EcorePlan::Constraint> made;
    std::set<std::string> names;
    for (const model::Constraint& condition : conditions) {
      attempt(condition.span, "this condition of " + operation.name, [&] {
        if (condition.context != operation.owner)
          type_error({}, "it is for a subclass that inherits the operation");
        std::string body = written(condition.body);
        std::vector<std::string> bindings;
        // In two steps, since the condition may have swapped the parameters' names.
        for (std::size_t i = 0; i < condition.variables.size(); ++i) {
          if (condition.variables[i] == operation.parameters[i].name) continue;
          body = with_alias(condition.variables[i], StrCat("argument_", i + 1), body);
          bindings.push_back(StrCat("let argument_", i + 1, " = ", operation.parameters[i].name, " in "));
        }
        std::string name = condition.name;
        const char* stem = setting.is_postcondition ? "post" : "pre";
        for (std::size_t number = made.size() + 1; name.empty() || !names.insert(name).second; ++number)
          name = StrCat(condition.name.empty() ? stem : condition.name, number);
        made.push_back(
            {name, operation.owner, condition.span, standard(absl::StrJoin(bindings, "") + body, setting)});
      });
    }
    return made;
  }

  // The reader passes over these, so only the text tells of them.
  void warn_of_unread(const SourcePtr& file) {
    bool has_annotations = false;
    for (model::Scanner scanner({file, 0, static_cast<std::uint32_t>(file->text().size())});
         !scanner.at_end();) {
      const model::Scanner::Token token = scanner.take();
      if (token.text == "psm" && scanner.peek().is_word() && scanner.peek_second().text == "states")
        warn_left_out(diagnostics_, scanner.span_of(token), "this state machine", "Ecore has none");
      if (token.text == "@" && token.starts_line && scanner.peek_second().text == "(" &&
          !std::exchange(has_annotations, true))
        warn_left_out(diagnostics_, scanner.span_of(token), "each annotation in this file",
                      "it is for USE's plug-ins");
    }
  }

  const Binding& source_;
  const model::Metamodel& metamodel_;
  EcorePlan& plan_;
  Diagnostics& diagnostics_;
};

}  // namespace

void plan_behaviour(const Binding& source, EcorePlan& plan, Diagnostics& diagnostics) {
  BehaviourPlanner(source, plan, diagnostics).plan();
}

}  // namespace lazuli::ocl
