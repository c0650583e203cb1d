#include "ocl/binding/definitions.h"

#include <algorithm>

#include "ocl/binding/navigation.h"
#include "ocl/model/text.h"
#include "ocl/types/backwards.h"

namespace lazuli::ocl {

using model::ClassifierId;
using model::FeatureId;
using model::OperationId;

namespace {

void find_calls(const Core& node, std::set<SymbolId>& calls) {
  if (node.operation && node.operation->is_definition) calls.insert(node.operation->symbol);
  for (const CorePtr& child : node.children) find_calls(*child, calls);
}

bool mentions_former_state(const model::Operation& operation) {
  return std::ranges::any_of(operation.postconditions, [](const model::Constraint& condition) {
    return model::text_of(condition.body).find('@') != std::string_view::npos;
  });
}

std::string signature_text(const Operation& operation) {
  std::string text = to_string(*operation.source.type) + "." + operation.name + "(";
  for (const Slot& parameter : operation.parameters)
    text += (text.back() == '(' ? "" : ", ") + to_string(*parameter.type);
  return text + ") : " + to_string(*operation.result.type);
}

CorePtr failure(const Builder& builder, const std::string& reason, const TypePtr& type) {
  return builder.apply("fail", {Builder::literal(string_symbol, reason)}, type);
}

}  // namespace

CorePtr check_definition(Checker& checker, const Binding& binding, const Syntax& syntax, const TypePtr& type,
                         const std::string& what) {
  CorePtr value = checker.check(syntax);
  const Type& given = *value->type;
  if (conforms(given, *type) || (given.is(Type::Kind::Integer) && type->is(Type::Kind::Natural)))
    return value;
  const Builder& builder = binding.builder();
  if (type->is_collection() && conforms(given.is_collection() ? *given.element() : given, *type->element())) {
    if (!given.is_collection())
      value = builder.apply("oclAsSet", {value}, make_type(Type::Kind::Set, {value->type}));
    if (type->is(Type::Kind::Collection)) return value;
    return builder.apply_at(syntax.span, "convert", {value, builder.kind(type->kind)}, type);
  }
  if (type->is(Type::Kind::Class) && conforms(*type, given)) {
    return builder.apply_at(syntax.span, "oclAsType", {value, builder.type_value(type)}, type);
  }
  type_error(syntax.span,
             what + " must be of type " + to_string(*type) + ", but is of type " + to_string(given));
}

void refuse_broken_calls(const Binding& binding, const Core& expression) {
  for (const CorePtr& child : expression.children) refuse_broken_calls(binding, *child);
  if (binding.broken.empty() || !expression.operation || !expression.operation->is_definition) return;
  std::vector<SymbolId> reached = {expression.operation->symbol};
  std::set<SymbolId> seen(reached.begin(), reached.end());
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (const auto fault = binding.broken.find(reached[next]); fault != binding.broken.end()) {
      const Span& span = fault->second.span();
      const std::string place =
          span.file ? span.file->name() + ":" + std::to_string(span.file->position_of(span.begin).line) + ": "
                    : "";
      type_error(expression.span,
                 "`" + expression.operation->name + "` cannot be evaluated: " + place + fault->second.what());
    }
    const auto calls = binding.calls.find(reached[next]);
    if (calls == binding.calls.end()) continue;
    for (const SymbolId callee : calls->second) {
      if (seen.insert(callee).second) reached.push_back(callee);
    }
  }
}

std::shared_ptr<Operation> Definitions::declare(const std::string& name, ClassifierId owner,
                                                std::vector<Slot> parameters, TypePtr result,
                                                const Span& span) {
  auto operation = std::make_shared<Operation>(Operation{.name = name,
                                                         .source = {binding_.types.of(owner)},
                                                         .parameters = std::move(parameters),
                                                         .result = {std::move(result)},
                                                         .is_definition = true,
                                                         .span = span});
  const std::size_t arity = operation->parameters.size() + 1;
  operation->symbol = compiler_.program().declare_eager(name, arity);
  operation->text = signature_text(*operation);
  if (needs_former_)
    binding_.former[operation->symbol] = compiler_.program().declare_eager(name + "Pre", arity);
  return operation;
}

void Definitions::declare_feature(FeatureId id) {
  const model::Feature& feature = metamodel_.features[id];
  try {
    binding_.feature_types[id] = ModelScope::of_class(binding_, feature.owner).resolve(feature.type);
    if (is_computed(metamodel_, id)) {
      binding_.computed[id] =
          declare(feature.name, feature.owner, {}, binding_.feature_types[id], feature.span);
    }
  } catch (const Refusal& refusal) {
    binding_.errors_in_types.emplace(id, refusal);
  }
}

void Definitions::declare_operation(OperationId id) {
  const model::Operation& operation = metamodel_.operations[id];
  const ModelScope scope = ModelScope::of_class(binding_, operation.owner);
  try {
    std::vector<Slot> parameters;
    for (const model::Parameter& parameter : operation.parameters)
      parameters.push_back({scope.resolve(parameter.type)});
    binding_.operations[id] =
        declare(operation.name, operation.owner, parameters, scope.resolve(operation.result), operation.span);
    compiler_.catalog().add(binding_.operations[id]);
  } catch (const Refusal& refusal) {
    errors_.push_back(refusal.diagnostic());
  }
}

void Definitions::declare() {
  needs_former_ = std::ranges::any_of(metamodel_.operations, mentions_former_state);
  const Builder& builder = binding_.builder();
  binding_.former[builder.symbol("allInstances", 1)] = builder.symbol("formerInstances", 1);
  binding_.former[builder.symbol("current", 2)] = builder.symbol("former", 2);
  binding_.former[builder.symbol("references", 3)] = builder.symbol("properties", 3);
  binding_.feature_types.resize(metamodel_.features.size());
  binding_.computed.resize(metamodel_.features.size());
  binding_.operations.resize(metamodel_.operations.size());
  for (FeatureId id = 0; id < metamodel_.features.size(); ++id) declare_feature(id);
  for (OperationId id = 0; id < metamodel_.operations.size(); ++id) declare_operation(id);
}

CorePtr Definitions::attempt(const Operation& operation, const std::function<CorePtr()>& build) {
  try {
    CorePtr body = build();
    find_calls(*body, binding_.calls[operation.symbol]);
    return body;
  } catch (const Refusal& refusal) {
    errors_.push_back(refusal.diagnostic());
    binding_.broken.emplace(operation.symbol, refusal);
    return failure(binding_.builder(),
                   "the definition of " + operation.name + " has an error: " + refusal.what(),
                   operation.result.type);
  }
}

void Definitions::define_feature(FeatureId id, Diagnostics& warnings) {
  const model::Feature& feature = metamodel_.features[id];
  const Operation& declared = *binding_.computed[id];
  const VariablePtr self = make_variable("self", declared.source.type);
  const auto derive = [&](const Span& text, ClassifierId context) {
    const ModelScope scope = ModelScope::of_class(binding_, context);
    Checker checker = scope.checker(warnings);
    const VariablePtr narrow = make_variable("self", binding_.types.of(context));
    checker.bind("self", context == feature.owner ? self : narrow, true);
    const CorePtr value = check_definition(checker, binding_, *scope.parse(text), declared.result.type,
                                           "the value of `" + feature.name + "`");
    return context == feature.owner ? value : Builder::let(narrow, Builder::use(self), value);
  };
  std::vector<Alternative> alternatives;
  for (const model::Constraint& special : feature.special_derivations) {
    alternatives.push_back(
        {special.context, attempt(declared, [&] { return derive(special.body, special.context); })});
  }
  const CorePtr body = attempt(declared, [&] {
    if (feature.derivation.file) return derive(feature.derivation, feature.owner);
    if (feature.kind == model::Feature::Kind::Role) return computed_role(binding_, id, self, warnings);
    return Navigation(binding_).read_stored(Builder::use(self), id);
  });
  finish({declared.symbol, {self}, body}, std::move(alternatives));
}

CorePtr Definitions::own_body(const model::Operation& operation, const Operation& declared,
                              const Function& function, Diagnostics& warnings) {
  const std::string name = metamodel_.classifiers[operation.owner].name + "::" + operation.name;
  if (operation.is_imperative) {
    const Refusal refusal(Refusal::Kind::Type, operation.span,
                          name + " has an imperative body, and Lazuli runs only OCL");
    binding_.broken.emplace(declared.symbol, refusal);
    return failure(binding_.builder(), refusal.what(), declared.result.type);
  }
  if (!operation.body.file)
    return failure(binding_.builder(), name + " has no body in OCL", declared.result.type);
  return attempt(declared, [&] {
    const ModelScope scope = ModelScope::of_class(binding_, operation.owner);
    Checker checker = scope.checker(warnings);
    if (!operation.self_name.empty()) checker.bind(operation.self_name, function.parameters[0]);
    for (const VariablePtr& each : function.parameters)
      checker.bind(each->name, each, each == function.parameters[0]);
    return check_definition(checker, binding_, *scope.parse(operation.body), declared.result.type,
                            "the result of `" + name + "`");
  });
}

// An operation overrides those of its ancestors that have its name and parameters' types.
std::vector<Definitions::Alternative> Definitions::overrides_of(OperationId id,
                                                                const Function& function) const {
  const Operation& general = *binding_.operations[id];
  const auto is_same = [](const Slot& one, const Slot& other) {
    return conforms(*one.type, *other.type) && conforms(*other.type, *one.type);
  };
  std::vector<CorePtr> arguments;
  for (const VariablePtr& parameter : function.parameters) arguments.push_back(Builder::use(parameter));
  std::vector<Alternative> overrides;
  for (const OperationPtr& special : compiler_.catalog().named(general.name)) {
    const TypePtr& owner = special->source.type;
    if (!special->is_definition || !owner || !owner->is(Type::Kind::Class)) continue;
    if (owner->classifier == general.source.type->classifier || !conforms(*owner, *general.source.type))
      continue;
    if (!std::ranges::equal(special->parameters, general.parameters, is_same)) continue;
    overrides.push_back(
        {owner->classifier, binding_.builder().call({}, special, arguments, general.result.type)});
  }
  return overrides;
}

void Definitions::define_operation(OperationId id, Diagnostics& warnings) {
  const model::Operation& operation = metamodel_.operations[id];
  const Operation& declared = *binding_.operations[id];
  Function function = {declared.symbol, {make_variable("self", declared.source.type)}};
  for (std::size_t i = 0; i < declared.parameters.size(); ++i) {
    function.parameters.push_back(make_variable(operation.parameters[i].name, declared.parameters[i].type));
  }
  function.body = own_body(operation, declared, function, warnings);
  std::vector<Alternative> overrides = overrides_of(id, function);
  finish(std::move(function), std::move(overrides));
}

// The source's class chooses the body, and as for any operation a null source or an invalid argument makes
// the call invalid.
void Definitions::finish(Function function, std::vector<Alternative> alternatives) {
  const Navigation navigation(binding_);
  const VariablePtr self = function.parameters[0];
  const TypePtr type = function.body->type;
  std::ranges::stable_sort(alternatives, std::greater(), [&](const Alternative& each) {
    return metamodel_.classifiers[each.type].ancestors.size();
  });
  for (const Alternative& each : backwards(alternatives)) {
    function.body =
        navigation.choose(navigation.is_instance(Builder::use(self), each.type), each.value, function.body);
  }
  for (const VariablePtr& parameter : backwards(function.parameters)) {
    function.body = binding_.builder().apply(parameter == self ? "given" : "valid",
                                             {Builder::use(parameter), function.body}, type);
  }
  if (needs_former_) {
    functions_.push_back(
        {binding_.former.at(function.symbol), function.parameters, reading_former_state(*function.body)});
  }
  functions_.push_back(std::move(function));
}

CorePtr Definitions::reading_former_state(const Core& node) const {
  auto copy = std::make_shared<Core>(node);
  for (CorePtr& child : copy->children) child = reading_former_state(*child);
  const auto twin = binding_.former.find(node.symbol);
  if (node.form != Core::Form::Apply || twin == binding_.former.end()) return copy;
  const bool lists_values = node.symbol == binding_.builder().symbol("allInstances", 1) &&
                            !node.type->element()->is(Type::Kind::Class);
  if (!lists_values) copy->symbol = twin->second;
  return copy;
}

std::vector<Diagnostic> Definitions::define(Diagnostics& warnings) {
  for (FeatureId id = 0; id < metamodel_.features.size(); ++id) {
    if (binding_.computed[id]) define_feature(id, warnings);
  }
  for (OperationId id = 0; id < metamodel_.operations.size(); ++id) {
    if (binding_.operations[id]) define_operation(id, warnings);
  }
  compiler_.define(functions_);
  return errors_;
}

}  // namespace lazuli::ocl
