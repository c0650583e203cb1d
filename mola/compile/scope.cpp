#include "mola/compile/scope.h"

#include "mola/compile/roles.h"

namespace lazuli::mola {

using ocl::Type;
using ocl::type_error;
using ocl::TypePtr;

void for_each_statement(const std::vector<syntax::Statement>& statements,
                        absl::FunctionRef<void(const syntax::Statement&)> visit) {
  for (const syntax::Statement& statement : statements) {
    visit(statement);
    for_each_statement(statement.body, visit);
    for_each_statement(statement.otherwise, visit);
  }
}

bool attempt(Diagnostics& diagnostics, absl::FunctionRef<void()> work) {
  try {
    work();
    return true;
  } catch (const ocl::Refusal& refusal) {
    diagnostics.add(refusal.diagnostic());
    return false;
  }
}

Scope::Scope(const ocl::Binding& binding, const syntax::Diagram& diagram, Diagnostics& diagnostics)
    : model_(binding) {
  for (const syntax::Declaration& each : diagram.parameters) {
    attempt(diagnostics,
            [&] { declare(each.name, each.is_in_out ? Kind::InOut : Kind::In, variable_type(*each.type)); });
  }
  for (const syntax::Declaration& each : diagram.variables)
    attempt(diagnostics, [&] { declare(each.name, Kind::Variable, variable_type(*each.type)); });
  for_each_statement(diagram.statements,
                     [&](const syntax::Statement& each) { declare_elements(each.rule, diagnostics); });
}

void Scope::declare_elements(const syntax::Rule& rule, Diagnostics& diagnostics) {
  for (const syntax::Element& element : rule.elements) {
    if (element.name.is_reference || !element.type) continue;
    attempt(diagnostics, [&] { declare(element.name, Kind::Element, class_named(*element.type)); });
  }
  for (const syntax::Rule& region : rule.regions) declare_elements(region, diagnostics);
}

void Scope::declare(const syntax::Name& name, Kind kind, const TypePtr& type) {
  const auto [known, is_new] = slots_.emplace(name.text, entries_.size());
  if (is_new) {
    entries_.push_back({kind, name.span, ocl::make_variable(name.text, type)});
    return;
  }
  const Entry& first = entries_[known->second];
  const std::string line = std::to_string(first.span.file->position_of(first.span.begin).line);
  if (first.kind != Kind::Element) {
    type_error(name.span, "`@" + name.text + "` is already declared on line " + line +
                              (kind == Kind::Element ? "; write `@" + name.text + "` to refer to it" : ""));
  }
  if (first.variable->type->classifier != type->classifier) {
    type_error(name.span, name.quoted() + " is of class " + to_string(*first.variable->type) + " on line " +
                              line + ", and a name keeps its class in a diagram");
  }
}

std::optional<SlotId> Scope::find(const std::string& name) const {
  const auto found = slots_.find(name);
  return found == slots_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<SlotId> Scope::find(const ocl::VariablePtr& variable) const {
  const std::optional<SlotId> slot = find(variable->name);
  return slot && entries_[*slot].variable == variable ? slot : std::nullopt;
}

SlotId Scope::require(const syntax::Name& name) const {
  if (const std::optional<SlotId> slot = find(name.text)) return *slot;
  const std::string mark = name.is_reference ? "@" : "";
  std::vector<std::string> names;
  names.reserve(entries_.size());
  for (const Entry& entry : entries_) names.push_back(mark + entry.variable->name);
  type_error(name.span, "the diagram has no element, variable or parameter " + name.quoted() +
                            ocl::suggestion(mark + name.text, names));
}

SlotId Scope::require_variable(const syntax::Name& name) const {
  const SlotId slot = require(name);
  if (entries_[slot].kind == Kind::In)
    type_error(name.span, name.quoted() + " is an in parameter, and cannot change; declare it `inout`");
  if (entries_[slot].kind == Kind::Element)
    type_error(name.span, name.quoted() + " is an element, and cannot change; declare a variable with `var`");
  return slot;
}

ocl::Checker Scope::checker(Diagnostics& warnings) const {
  const ocl::Compiler& compiler = binding().compiler;
  return {compiler.builder(), compiler.catalog(), model_, {ocl::Dialect::Mola}, warnings};
}

TypePtr Scope::class_named(const ocl::Syntax& type) const {
  // A class may have the name of one of OCL's types.
  TypePtr found = model_.type_named(type);
  if (!found && !ocl::kind_named(type.text)) {
    const std::vector<std::string> names = binding().metamodel.classifier_names();
    type_error(type.span,
               "there is no class `" + type.text + "`" +
                   (names.empty() ? "; give the metamodel with -m" : ocl::suggestion(type.text, names)));
  }
  if (!found || !found->is(Type::Kind::Class) ||
      !binding().metamodel.classifiers[found->classifier].is_class())
    type_error(type.span, "an element is an object, and `" + type.text + "` is no class");
  if (is_derived_association(binding().metamodel, found->classifier))
    type_error(type.span, type.text + " is derived, so its links are no objects; follow one of its roles");
  return found;
}

TypePtr Scope::variable_type(const ocl::Syntax& type) const {
  Diagnostics ignored;
  TypePtr found = checker(ignored).resolve_type(type);
  switch (found->kind) {
    case Type::Kind::Class:
    case Type::Kind::Enumeration:
    case Type::Kind::Boolean:
    case Type::Kind::Integer:
    case Type::Kind::Real:
    case Type::Kind::String: return found;
    default:
      type_error(type.span, "the type must be a class, an enumeration, String, Integer, Real or Boolean");
  }
}

}  // namespace lazuli::mola
