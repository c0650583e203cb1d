// What the names in an expression mean in a model.
#include <absl/strings/ascii.h>

#include <algorithm>

#include "ocl/binding/definitions.h"
#include "ocl/binding/navigation.h"
#include "ocl/model/text.h"
#include "ocl/syntax/parser.h"

namespace lazuli::ocl {

using model::ClassifierId;
using model::Feature;
using model::FeatureId;
using model::no_id;

namespace {

const Feature& own_end(const model::Metamodel& metamodel, const Feature& role) {
  return metamodel.features[metamodel.features[role.links].opposite];
}

// Seen from a subclass that redefines a role, the role holds the narrower class.
TypePtr narrowed(const Binding& binding, FeatureId id, const Type& source, const TypePtr& type) {
  const model::Metamodel& metamodel = binding.metamodel;
  ClassifierId best = metamodel.features[id].type.classifier;
  std::vector<FeatureId> roles = {id};
  for (std::size_t next = 0; next < roles.size(); ++next) {
    const Feature& general = metamodel.features[roles[next]];
    for (const FeatureId each : general.includes) {
      const Feature& special = metamodel.features[each];
      if (special.end == no_id || special.owner == general.owner ||
          !metamodel.conforms(source.classifier, special.owner))
        continue;
      if (std::ranges::count(metamodel.features[special.end].redefines, general.end) == 0) continue;
      roles.push_back(each);
      if (metamodel.conforms(special.type.classifier, best)) best = special.type.classifier;
    }
  }
  if (roles.size() == 1) return type;
  return type->is_collection() ? make_type(type->kind, {binding.types.of(best)}) : binding.types.of(best);
}

std::string with_small_initial(std::string name) {
  name[0] = absl::ascii_tolower(name[0]);
  return name;
}

}  // namespace

Checker ModelScope::checker(Diagnostics& warnings) const {
  const Compiler& compiler = binding_.compiler;
  return {compiler.builder(),
          compiler.catalog(),
          *this,
          {compiler.dialect(), compiler.specification().strict},
          warnings};
}

SyntaxPtr ModelScope::parse(const Span& expression) const {
  return parse_expression(expression, binding_.compiler.dialect());
}

Query ModelScope::compile(Program& program, std::span<const Parameter> parameters, const Span& span,
                          Diagnostics& warnings, const Check& check) const {
  Checker scope = checker(warnings);
  Function function = {.is_repeated = is_repeated_};
  for (const Parameter& parameter : parameters) {
    function.parameters.push_back(make_variable(parameter.name, parameter.type));
    scope.bind(parameter.name, function.parameters.back(), parameter.implicit);
  }
  function.body = check(scope);
  refuse_broken_calls(binding_, *function.body);
  return binding_.compiler.compile(program, std::move(function), span);
}

TypePtr ModelScope::resolve(const model::TypeUse& type) const {
  if (type.classifier != no_id) {
    const TypePtr& element = binding_.types.of(type.classifier);
    return type.many ? make_type(collection_kind(type.ordered, type.unique), {element}) : element;
  }
  if (!type.written.file) return make_type(Type::Kind::Any);
  Parser parser(type.written, binding_.compiler.dialect());
  const SyntaxPtr syntax = parser.type();
  parser.expect_end();
  Diagnostics ignored;
  return checker(ignored).resolve_type(*syntax);
}

TypePtr ModelScope::type_named(const Syntax& name) const {
  const ClassifierId id = name.path.empty() ? no_id : binding_.types.find(name.path, home_, name.span);
  if (id == no_id) return nullptr;
  if (name.called && metamodel_.classifiers[id].kind == model::Classifier::Kind::Structure) {
    type_error(name.focus, name.text + " is a data type, and Lazuli has no values of those");
  }
  return binding_.types.of(id);
}

model::LiteralId ModelScope::literal_named(const Syntax& name) const {
  if (name.form == Syntax::Form::HashName) {
    const auto found = std::ranges::find(metamodel_.literals, name.text, &model::Literal::name);
    return found == metamodel_.literals.end()
               ? no_id
               : static_cast<model::LiteralId>(found - metamodel_.literals.begin());
  }
  if (name.path.size() < 2) return no_id;
  const ClassifierId owner = binding_.types.find({name.path.begin(), name.path.end() - 1}, home_, name.span);
  if (owner == no_id || metamodel_.classifiers[owner].kind != model::Classifier::Kind::Enumeration)
    return no_id;
  std::vector<std::string> literals;
  for (const model::LiteralId id : metamodel_.classifiers[owner].literals) {
    if (literals.emplace_back(metamodel_.literals[id].name) == name.text) return id;
  }
  type_error(name.focus, metamodel_.classifiers[owner].name + " has no literal `" + name.text + "`" +
                             suggestion(name.text, literals));
}

CorePtr ModelScope::value_named(const Syntax& name, const Builder& builder) const {
  const model::LiteralId id = literal_named(name);
  if (id == no_id) return nullptr;
  const model::Literal& literal = metamodel_.literals[id];
  return builder.apply("literal",
                       {Builder::literal(string_symbol, binding_.types.name_of(literal.enumeration)),
                        Builder::literal(string_symbol, literal.name)},
                       binding_.types.of(literal.enumeration));
}

std::vector<TypePtr> ModelScope::enumerations_with(const std::string& literal) const {
  std::vector<TypePtr> found;
  for (const model::Literal& each : metamodel_.literals) {
    if (each.name == literal) found.push_back(binding_.types.of(each.enumeration));
  }
  return found;
}

std::vector<FeatureId> ModelScope::features_named(const Type& source, const Syntax& feature) const {
  ClassifierId owner = source.classifier;
  if (feature.path.size() > 1) {
    owner = binding_.types.find({feature.path.begin(), feature.path.end() - 1}, home_, feature.focus);
    if (owner == no_id || !metamodel_.conforms(source.classifier, owner)) return {};
  }
  std::vector<FeatureId> found = metamodel_.find_features(owner, feature.text);
  // Before OCL 2.3, an underscore let a keyword be a name.
  if (found.empty() && feature.text.starts_with('_'))
    found = metamodel_.find_features(owner, feature.text.substr(1));
  return found;
}

// Roles of one name can start at different ends of an association. As in USE, `role[end]` names the start.
FeatureId ModelScope::choose(std::vector<FeatureId> features, const Syntax& syntax,
                             bool& used_qualifier) const {
  if (metamodel_.features[features[0]].kind != Feature::Kind::Role) return features[0];
  const std::vector<FeatureId> all = features;
  std::erase_if(features, [&](FeatureId id) {
    return metamodel_.features[id].kind != Feature::Kind::Role ||
           std::ranges::any_of(all, [&](FeatureId other) {
             return std::ranges::count(metamodel_.features[other].includes, id) > 0;
           });
  });
  if (features.empty()) return all[0];
  for (const FeatureId id : features) {
    const Feature& start = own_end(metamodel_, metamodel_.features[id]);
    if (syntax.qualifiers.size() != 1 || !start.qualifiers.empty()) continue;
    used_qualifier = syntax.qualifiers[0]->path == std::vector{start.name} && !syntax.qualifiers[0]->source;
    if (used_qualifier) return id;
  }
  const Feature& first = metamodel_.features[features[0]];
  if (features.size() == 1) return features[0];
  const Feature& second = metamodel_.features[features[1]];
  const auto spell = [&](const Feature& role) {
    return "`" + role.name + "[" + own_end(metamodel_, role).name + "]`";
  };
  type_error(syntax.focus, "`" + syntax.text + "` is ambiguous; name the end that it starts from, as in " +
                               spell(first) + " or " + spell(second));
}

FeatureId ModelScope::feature_meant(const Type& source, const Syntax& feature) const {
  const std::vector<FeatureId> features = features_named(source, feature);
  bool used_qualifier = false;
  return features.empty() ? no_id : choose(features, feature, used_qualifier);
}

CorePtr ModelScope::property(const CorePtr& source, const Syntax& feature, const CheckOperand& check) const {
  const std::vector<FeatureId> features = features_named(*source->type, feature);
  if (features.empty()) return implicit_opposite(source, feature);
  if (feature.at_pre) require_postcondition(feature.focus);
  bool used_qualifier = false;
  const FeatureId id = choose(features, feature, used_qualifier);
  const Feature& declared = metamodel_.features[id];
  const Navigation navigation(binding_, feature.focus, feature.at_pre);
  if (feature.qualifiers.empty() || used_qualifier) {
    CorePtr value = navigation.read(source, id);
    value->type = narrowed(binding_, id, *source->type, value->type);
    return value;
  }
  const std::vector<FeatureId> none;
  const std::vector<FeatureId>& wanted =
      declared.kind == Feature::Kind::Role ? own_end(metamodel_, declared).qualifiers : none;
  if (wanted.size() != feature.qualifiers.size()) {
    type_error(feature.focus, "`" + feature.text + "` takes " + model::counted(wanted.size(), "qualifier"));
  }
  std::vector<CorePtr> qualifiers;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    qualifiers.push_back(check(*feature.qualifiers[i], binding_.type_of(wanted[i])));
  }
  return navigation.read_qualified(source, id, qualifiers);
}

// An Ecore reference without an opposite can be followed backwards, by the name of the class that has it.
CorePtr ModelScope::implicit_opposite(const CorePtr& source, const Syntax& feature) const {
  if (feature.path.size() > 1 || !feature.qualifiers.empty() || feature.text.empty()) return nullptr;
  std::vector<FeatureId> found;
  for (FeatureId id = 0; id < metamodel_.features.size(); ++id) {
    const Feature& reference = metamodel_.features[id];
    if (reference.kind != Feature::Kind::Reference || reference.opposite != no_id || reference.is_transient)
      continue;
    const model::Classifier& owner = metamodel_.classifiers[reference.owner];
    const bool is_named =
        reference.opposite_name.empty()
            ? feature.source && (owner.name == feature.text || with_small_initial(owner.name) == feature.text)
            : reference.opposite_name == feature.text;
    if (is_named && metamodel_.conforms(source->type->classifier, reference.type.classifier))
      found.push_back(id);
  }
  if (found.empty()) return nullptr;
  if (found.size() > 1) {
    type_error(feature.focus, "`" + feature.text + "` could be the opposite of " +
                                  metamodel_.feature_name(found[0]) + " or of " +
                                  metamodel_.feature_name(found[1]));
  }
  if (feature.at_pre) require_postcondition(feature.focus);
  return Navigation(binding_, feature.focus, feature.at_pre).read_backwards(source, found[0]);
}

void ModelScope::require_postcondition(const Span& span) const {
  if (!is_postcondition_) type_error(span, "`@pre` has a meaning only in a postcondition");
}

CorePtr ModelScope::at_pre(const Syntax& syntax, const CorePtr& call) const {
  require_postcondition(syntax.focus);
  const auto twin = binding_.former.find(call->symbol);
  const bool lists_a_class = call->type->is_collection() && call->type->element()->is(Type::Kind::Class);
  if (twin != binding_.former.end() && (call->operation->is_definition || lists_a_class))
    call->symbol = twin->second;
  return call;
}

std::vector<std::string> ModelScope::names(const TypePtr& type) const {
  if (!type) {
    std::vector<std::string> names = more_names_ ? more_names_() : std::vector<std::string>();
    for (std::string& name : metamodel_.classifier_names()) names.push_back(std::move(name));
    return names;
  }
  return type->is(Type::Kind::Class) ? metamodel_.feature_names(type->classifier)
                                     : std::vector<std::string>();
}

}  // namespace lazuli::ocl
