#include "ocl/convert/from_use.h"

#include <algorithm>

#include "ocl/check/constraint.h"
#include "ocl/convert/bound_model.h"
#include "ocl/convert/use_objects.h"
#include "ocl/model/places.h"
#include "ocl/model/text.h"

namespace lazuli::ocl {

namespace {

// Takes out of a plan the OCL that would be refused over the Ecore classes, so that what is written loads.
class Pruner {
 public:
  Pruner(const model::Metamodel& source, const BuiltEcore& built, EcorePlan& plan, Diagnostics& diagnostics)
      : source_(source), built_(built), plan_(plan), diagnostics_(diagnostics), bound_(*built.model) {}

  // Returns whether the plan has changed.
  bool prune() {
    bound_.define();
    prune_definitions();
    // What calls a definition that has just gone is found in the next round.
    if (!has_changed_) prune_constraints();
    return has_changed_;
  }

 private:
  const Binding& binding() const { return bound_.binding(); }

  bool is_refused(const Span& span, const std::string& what, const std::function<void()>& compile) {
    try {
      compile();
      return false;
    } catch (const Refusal& refusal) {
      warn_left_out(diagnostics_, span, what, std::string("over the Ecore classes, ") + refusal.what());
      return has_changed_ = true;
    }
  }

  bool is_broken(const Span& span, const std::string& what, const OperationPtr& definition) {
    return is_refused(span, what, [&] {
      const auto fault = binding().broken.find(definition->symbol);
      if (fault != binding().broken.end()) type_error(span, fault->second.what());
    });
  }

  void prune_definitions() {
    std::erase_if(plan_.features, [&](const auto& entry) {
      return entry.second.is_derived && is_broken(entry.second.span, source_.feature_name(entry.first),
                                                  binding().computed[built_.features[entry.first]]);
    });
    std::vector<EcorePlan::Operation> kept;
    for (std::size_t i = 0; i < plan_.operations.size(); ++i) {
      const EcorePlan::Operation& operation = plan_.operations[i];
      const std::string what = source_.classifiers[operation.owner].name + "::" + operation.name;
      if (!is_broken(operation.span, what, binding().operations[built_.operations[i]]))
        kept.push_back(operation);
    }
    plan_.operations = std::move(kept);
  }

  void prune_constraints() {
    Program program = binding().compiler.program();
    Diagnostics ignored;
    const auto compilable = [&](const EcorePlan::Constraint& planned) {
      model::Constraint made = {.context = built_.classifiers[planned.context]};
      made.span = made.body = model::span_over("", planned.body);
      if (!planned.message.empty()) made.message = model::span_over("", planned.message);
      return made;
    };
    std::erase_if(plan_.invariants, [&](const EcorePlan::Constraint& each) {
      return is_refused(each.span,
                        "the invariant " + source_.classifiers[each.context].name + "::" + each.name,
                        [&] { compile_invariant(binding(), program, compilable(each), ignored); });
    });
    for (std::size_t i = 0; i < plan_.operations.size(); ++i) {
      EcorePlan::Operation& operation = plan_.operations[i];
      for (const bool is_post : {false, true}) {
        std::erase_if(is_post ? operation.postconditions : operation.preconditions, [&](const auto& each) {
          return is_refused(each.span, "this condition of " + operation.name, [&] {
            compile_condition(binding(), program, built_.operations[i], compilable(each), is_post, ignored);
          });
        });
      }
    }
  }

  const model::Metamodel& source_;
  const BuiltEcore& built_;
  EcorePlan& plan_;
  Diagnostics& diagnostics_;
  BoundModel bound_;
  bool has_changed_ = false;
};

EcorePlan plan_for(const model::Model& source, Diagnostics& diagnostics) {
  const BoundModel bound(source);
  EcorePlan plan;
  plan_structure(bound.binding(), plan, diagnostics);
  plan_containments(source, plan, diagnostics);
  plan_behaviour(bound.binding(), plan, diagnostics);
  plan_rules(source.metamodel, plan, diagnostics);
  return plan;
}

}  // namespace

std::unique_ptr<model::Model> from_use(const model::Model& source, const std::string& ecore_path,
                                       bool with_objects, Diagnostics& diagnostics) {
  const int errors = diagnostics.error_count();
  EcorePlan plan = plan_for(source, diagnostics);
  BuiltEcore built;
  try {
    do {
      built = build_ecore(source, plan, ecore_path, diagnostics);
    } while (Pruner(source.metamodel, built, plan, diagnostics).prune());
  } catch (const model::LoadAbandoned&) {
    return nullptr;
  }
  if (with_objects) convert_objects(source, built, diagnostics);
  return diagnostics.error_count() == errors ? std::move(built.model) : nullptr;
}

}  // namespace lazuli::ocl
