// Calls of operations, and what to say when there is none to call.
#include <absl/strings/str_join.h>

#include <algorithm>

#include "ocl/types/checker.h"
#include "ocl/types/patterns.h"

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;
using Notation = Operation::Notation;

std::string signatures_of(std::span<const OperationPtr> operations) {
  return absl::StrJoin(operations, "; ",
                       [](std::string* out, const OperationPtr& each) { *out += each->text; });
}

[[noreturn]] void no_overload(const Span& span, std::span<const OperationPtr> overloads,
                              const TypePtr& source, const std::vector<TypePtr>& arguments) {
  const Operation& first = *overloads[0];
  const std::string given =
      absl::StrJoin(arguments, ", ", [](std::string* out, const TypePtr& type) { *out += to_string(*type); });
  std::string message = "`" + first.name + "` " + (source ? "on " + to_string(*source) + " " : "");
  if (first.is_iterator) {
    message += "cannot have a body of type " + given;
  } else {
    message += arguments.empty() ? "needs an argument" : "cannot take (" + given + ")";
  }
  type_error(span, message + "; there is " + signatures_of(overloads));
}

// A literal's digits also make an UnlimitedNatural, which conforms to all that an Integer does.
TypePtr narrowest_type(const Core& argument) {
  const bool is_digits = argument.form == Core::Form::Literal && argument.text[0] != '-';
  return is_digits ? make_type(Kind::Natural) : argument.type;
}

}  // namespace

std::vector<OperationPtr> Checker::candidates(std::string_view name, const TypePtr& source) const {
  std::vector<OperationPtr> found;
  for (const OperationPtr& operation : catalog_.named(name)) {
    if (accepts_source(*operation, source)) found.push_back(operation);
  }
  return found;
}

void Checker::refuse_infinite(const Span& span, const std::string& name, const Core& operand) const {
  if (operand.extent != Extent::Infinite) return;
  type_error(
      span,
      "`" + name +
          "` needs all of a collection that is infinite; take a part first, as with `->subSequence(1, n)`");
}

CorePtr Checker::call(const Span& span, const std::vector<OperationPtr>& overloads, const CorePtr& source,
                      std::vector<CorePtr> arguments) {
  const TypePtr source_type = source ? source->type : nullptr;
  std::vector<TypePtr> types;
  std::vector<TypePtr> narrowest;
  for (const CorePtr& argument : arguments) {
    types.push_back(argument->type);
    narrowest.push_back(narrowest_type(*argument));
  }
  std::optional<Overload> chosen = choose_overload(overloads, source_type, types);
  if (!chosen) chosen = choose_overload(overloads, source_type, narrowest);
  if (!chosen) no_overload(span, overloads, source_type, types);

  const Operation& operation = *chosen->operation;
  if (operation.traits.whole && source) refuse_infinite(span, operation.name, *source);
  for (const CorePtr& argument : arguments) {
    if (operation.traits.whole_argument) refuse_infinite(span, operation.name, *argument);
  }
  if (source) arguments.insert(arguments.begin(), source);
  const CorePtr node = builder_.call(span, chosen->operation, std::move(arguments), chosen->result);
  if (operation.name == "allInstances" && source_type && source_type->is(Kind::Meta) &&
      !source_type->arguments.empty()) {
    const Type& type = *source_type->element();
    if (type.is(Kind::Class) && model_.is_finite()) node->extent = Extent::Finite;
    const bool is_endless = type.is(Kind::Integer) || type.is(Kind::Natural);
    if (is_endless && !language_.strict && source->form == Core::Form::Apply) node->extent = Extent::Infinite;
  }
  return operation.name == "flatten" ? node : flattened_in_ocl11(span, node);
}

CorePtr Checker::call_named(const Span& span, std::string_view name, const CorePtr& source,
                            std::vector<CorePtr> arguments) {
  const std::vector<OperationPtr> overloads = candidates(name, source->type);
  if (!overloads.empty()) return call(span, overloads, source, std::move(arguments));
  type_error(span, "`" + std::string(name) + "` does not apply to " + to_string(*source->type) +
                       "; there is " + signatures_of(catalog_.named(name)));
}

std::vector<std::string> Checker::feature_names(const TypePtr& source) const {
  std::vector<std::string> names = model_.names(source);
  names.insert(names.end(), source->parts.begin(), source->parts.end());
  for (const OperationPtr& operation : catalog_.all()) {
    if (accepts_source(*operation, source)) names.push_back(operation->name);
  }
  if (source->is_collection()) names.emplace_back("iterate");
  return names;
}

void Checker::unknown_name(const Syntax& syntax) const {
  if (syntax.text == "self") type_error(syntax.focus, "there is no `self` here; name an object with --self");
  std::vector<std::string> names = model_.names(nullptr);
  for (std::string& name : built_in_type_names()) names.push_back(std::move(name));
  names.insert(names.end(), {"true", "false", "null", "invalid"});
  for (const OperationPtr& operation : catalog_.all()) {
    if (language_.dialect == Dialect::Mola && operation->name.starts_with("Mola::"))
      names.push_back(operation->name.substr(operation->name.rfind(':') + 1));
  }
  for (const Binding& binding : scope_) {
    if (!binding.name.empty()) names.push_back(binding.name);
    if (!binding.implicit) continue;
    for (std::string& name : feature_names(binding.variable->type)) names.push_back(std::move(name));
  }
  std::string mend = suggestion(syntax.text, names);
  const std::span<const OperationPtr> known = catalog_.named(syntax.text);
  if (syntax.called && !known.empty()) mend = "; it needs a source, as in " + known[0]->text;
  type_error(syntax.focus, "unknown name `" + absl::StrJoin(syntax.path, "::") + "`" + mend);
}

void Checker::unknown_feature(const Syntax& syntax, const TypePtr& source) const {
  const std::string& name = syntax.text;
  if (name == "oclInState" || name == "oclIsInState") {
    type_error(syntax.focus, "`" + name + "` asks a state machine, and Lazuli runs none");
  }
  const TypePtr element = source->is(Kind::Map) ? source->element() : innermost(source);
  const TypePtr as_collection = element == source ? make_type(Kind::Set, {source}) : source;
  const auto has = [&](const TypePtr& type) {
    const std::vector<std::string> names = feature_names(type);
    return std::ranges::find(names, name) != names.end();
  };
  const std::string lacks = to_string(*source) + " has no feature `" + name + "`";
  if (!syntax.arrow && !has(element) && has(as_collection)) {
    type_error(syntax.focus,
               "`" + name + "` is an operation of collections; write `->" + name + "` for `." + name + "`");
  }
  if (syntax.arrow && !has(as_collection) && has(element)) {
    type_error(syntax.focus, "`" + name + "` is a feature of " + to_string(*element) + "; write `." + name +
                                 "` for `->" + name + "`");
  }
  const std::vector<OperationPtr> overloads = candidates(name, syntax.arrow ? as_collection : element);
  if (!overloads.empty())
    type_error(syntax.focus, "`" + name + "` needs arguments; there is " + signatures_of(overloads));
  std::vector<OperationPtr> others;
  for (const OperationPtr& operation : catalog_.named(name)) {
    if ((operation->notation == Notation::Arrow) == syntax.arrow) others.push_back(operation);
  }
  if (!others.empty()) type_error(syntax.focus, lacks + "; there is " + signatures_of(others));
  type_error(syntax.focus, lacks + suggestion(name, feature_names(syntax.arrow ? as_collection : element)));
}

}  // namespace lazuli::ocl
