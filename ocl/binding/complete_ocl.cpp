#include "ocl/binding/complete_ocl.h"

#include <absl/strings/str_join.h>

#include <algorithm>

#include "ocl/model/text.h"
#include "ocl/syntax/refusal.h"

namespace lazuli::ocl {

using model::ClassifierId;
using model::no_id;

namespace {

std::string without_spaces(const Span& span) {
  std::string text(model::text_of(span));
  std::erase_if(text, model::is_space);
  return text;
}

class Merger {
 public:
  Merger(model::Metamodel& metamodel, const ModelTypes& types) : metamodel_(metamodel), types_(types) {}

  // Returns false if the clause is not the metamodel's business.
  bool merge(const Context& context, const Clause& clause) {
    const ClassifierId type = class_of(context);
    if (clause.kind == Clause::Kind::Definition) {
      if (type == no_id || clause.is_static || !clause.feature.type) return false;
      add_definition(context, clause, type);
      return true;
    }
    if (type == no_id) {
      const std::string name(model::text_of(context.type->span));
      type_error(context.type->span,
                 metamodel_.classifiers.empty()
                     ? "there is no class `" + name + "`; give its .ecore or .use file too"
                     : "there is no class `" + context.type->text + "`" +
                           suggestion(context.type->text, metamodel_.classifier_names()));
    }
    if (clause.kind == Clause::Kind::Invariant) {
      add_invariant(context, clause, type);
    } else if (context.kind == Context::Kind::Property) {
      add_to_feature(context, clause, type);
    } else {
      add_to_operation(context, clause, type);
    }
    return true;
  }

 private:
  ClassifierId class_of(const Context& context) const {
    const Syntax& name = *context.type;
    if (name.form != Syntax::Form::Feature ||
        (name.path.size() == 1 && kind_named(name.text) && *kind_named(name.text) <= Type::Kind::String)) {
      return no_id;
    }
    std::vector<std::string> path = context.package;
    path.insert(path.end(), name.path.begin(), name.path.end());
    ClassifierId id = types_.find(path, no_id, name.span);
    if (id == no_id) id = types_.find(name.path, no_id, name.span);
    return id != no_id && metamodel_.classifiers[id].is_class() ? id : no_id;
  }

  static model::Constraint constraint_of(const Clause& clause, ClassifierId type) {
    return {.name = clause.label,
            .context = type,
            .span = clause.span,
            .body = clause.expression->span,
            .message = clause.message ? clause.message->span : Span()};
  }

  void add_invariant(const Context& context, const Clause& clause, ClassifierId type) {
    model::Constraint invariant = constraint_of(clause, type);
    if (invariant.name.empty()) invariant.name = "inv" + std::to_string(++unnamed_invariants_);
    for (const Declarator& variable : context.variables) invariant.variables.push_back(variable.name);
    metamodel_.invariants.push_back(std::move(invariant));
  }

  static std::vector<model::Parameter> parameters_of(const std::vector<Declarator>& declarators) {
    std::vector<model::Parameter> parameters;
    for (const Declarator& each : declarators) {
      if (std::ranges::count(declarators, each.name, &Declarator::name) > 1) {
        type_error(each.span, "`" + each.name + "` is declared twice");
      }
      parameters.push_back({each.name, {.written = each.type->span}});
    }
    return parameters;
  }

  // An attribute is an operation without parameters, which may be called without parentheses.
  void add_definition(const Context& context, const Clause& clause, ClassifierId type) {
    const model::TypeUse result = {.written = clause.feature.type->span};
    const model::Operation added = {.name = clause.feature.name,
                                    .owner = type,
                                    .parameters = parameters_of(clause.parameters),
                                    .result = result,
                                    .span = clause.feature.span,
                                    .body = clause.expression->span,
                                    .self_name = context.variables.empty() ? "" : context.variables[0].name};
    // Eclipse's tools copy what a file defines into the Ecore model, without the body.
    const model::FeatureId feature = clause.is_operation ? no_id : metamodel_.find_feature(type, added.name);
    if (feature != no_id) return set_derivation(feature, clause, type);
    for (const model::OperationId id : metamodel_.classifiers[type].operations) {
      const model::Operation& other = metamodel_.operations[id];
      if (other.name != added.name || other.parameters.size() != added.parameters.size()) continue;
      if (likeness(other, clause.parameters) < other.parameters.size()) continue;
      return set_body(id, added);
    }
    metamodel_.add(added);
  }

  void set_body(model::OperationId id, const model::Operation& given) {
    model::Operation& operation = metamodel_.operations[id];
    if (operation.body.file == given.body.file) already_defined(given.span, operation.name, operation.body);
    operation.body = given.body;
    operation.self_name = given.self_name;
    operation.is_imperative = false;
    for (std::size_t i = 0; i < given.parameters.size(); ++i) {
      // Conditions that the metamodel has still use the old names.
      for (auto* conditions : {&operation.preconditions, &operation.postconditions}) {
        for (model::Constraint& condition : *conditions) {
          if (condition.variables.size() == i) condition.variables.push_back(operation.parameters[i].name);
        }
      }
      operation.parameters[i].name = given.parameters[i].name;
    }
  }

  [[noreturn]] static void already_defined(const Span& span, const std::string& name, const Span& earlier) {
    type_error(span, "`" + name + "` is already defined on line " +
                         std::to_string(earlier.file->position_of(earlier.begin).line));
  }

  void set_derivation(model::FeatureId id, const Clause& clause, ClassifierId type) {
    model::Feature& feature = metamodel_.features[id];
    if (feature.owner != type) {
      feature.special_derivations.push_back(constraint_of(clause, type));
      return;
    }
    if (feature.derivation.file == clause.span.file)
      already_defined(clause.span, feature.name, feature.derivation);
    feature.derivation = clause.expression->span;
  }

  void add_to_feature(const Context& context, const Clause& clause, ClassifierId type) {
    const std::string& name = context.feature.name;
    const model::FeatureId id = metamodel_.find_feature(type, name);
    if (id == no_id) {
      type_error(context.feature.span, metamodel_.classifiers[type].name + " has no feature `" + name + "`" +
                                           suggestion(name, metamodel_.feature_names(type)));
    }
    if (clause.kind == Clause::Kind::Derivation) return set_derivation(id, clause, type);
    metamodel_.features[id].initializer = clause.expression->span;
  }

  // How many parameters have the type that is written for them, as far as spelling tells.
  std::size_t likeness(const model::Operation& operation, const std::vector<Declarator>& written) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < written.size(); ++i) {
      const model::TypeUse& type = operation.parameters[i].type;
      const Syntax& spelling = *written[i].type;
      if (type.classifier == no_id) {
        count += without_spaces(type.written) == without_spaces(spelling.span) ? 1 : 0;
        continue;
      }
      const Syntax& element = type.many && spelling.operands.size() == 1 ? *spelling.operands[0] : spelling;
      count += element.text == metamodel_.classifiers[type.classifier].name ||
                       element.text == to_string(*types_.of(type.classifier))
                   ? 1
                   : 0;
    }
    return count;
  }

  model::OperationId find_operation(const Context& context, ClassifierId type) const {
    model::OperationId best = no_id;
    std::vector<std::string> names;
    for (const ClassifierId ancestor : metamodel_.classifiers[type].ancestors) {
      for (const model::OperationId id : metamodel_.classifiers[ancestor].operations) {
        const model::Operation& operation = metamodel_.operations[id];
        names.push_back(operation.name);
        if (operation.name != context.feature.name ||
            operation.parameters.size() != context.parameters.size())
          continue;
        if (best == no_id || likeness(operation, context.parameters) >
                                 likeness(metamodel_.operations[best], context.parameters))
          best = id;
      }
    }
    if (best != no_id) return best;
    type_error(context.feature.span, metamodel_.classifiers[type].name + " has no operation `" +
                                         context.feature.name + "` with " +
                                         model::counted(context.parameters.size(), "parameter") +
                                         suggestion(context.feature.name, names));
  }

  void add_to_operation(const Context& context, const Clause& clause, ClassifierId type) {
    model::OperationId id = find_operation(context, type);
    model::Operation written = {.parameters = parameters_of(context.parameters), .span = clause.span};
    if (clause.kind != Clause::Kind::Body) {
      (clause.kind == Clause::Kind::Precondition ? written.preconditions : written.postconditions)
          .push_back(constraint_of(clause, type));
      return metamodel_.add_conditions(id, type, written);
    }
    if (const model::Operation inherited = metamodel_.operations[id]; inherited.owner != type) {
      id = metamodel_.add(
          model::Operation{inherited.name, type, inherited.parameters, inherited.result, clause.span});
    }
    written.body = clause.expression->span;
    if (!context.variables.empty()) written.self_name = context.variables[0].name;
    set_body(id, written);
  }

  model::Metamodel& metamodel_;
  const ModelTypes& types_;
  int unnamed_invariants_ = 0;
};

}  // namespace

void merge_document(Document& document, model::Metamodel& metamodel, const ModelTypes& types,
                    Diagnostics& diagnostics) {
  Merger merger(metamodel, types);
  std::optional<std::uint32_t> last_error;
  // Definitions first, since a later clause may give one a condition.
  for (const bool definitions : {true, false}) {
    for (Context& context : document.contexts) {
      std::erase_if(context.clauses, [&](const Clause& clause) {
        try {
          return (clause.kind == Clause::Kind::Definition) == definitions && merger.merge(context, clause);
        } catch (const Refusal& refusal) {
          // An unknown context is every one of its clauses' error.
          if (std::exchange(last_error, refusal.span().begin) != refusal.span().begin)
            diagnostics.add(refusal.diagnostic());
          return true;
        }
      });
    }
  }
}

}  // namespace lazuli::ocl
