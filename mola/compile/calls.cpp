#include "mola/compile/calls.h"

#include <algorithm>

#include "mola/compile/queries.h"
#include "ocl/model/text.h"

namespace lazuli::mola {
namespace {

using ocl::CorePtr;
using ocl::type_error;

std::optional<syntax::Name> as_reference(const ocl::Syntax& argument) {
  const bool is_name = argument.form == ocl::Syntax::Form::Feature && !argument.source && !argument.called;
  if (!is_name || !argument.text.starts_with('@')) return std::nullopt;
  return syntax::Name{argument.text.substr(1), argument.span, true};
}

bool is_users(const Declaration& declaration) {
  const std::string& file = declaration.span.file->name();
  return !file.starts_with("ocl-spec/") && !file.starts_with("prelude/");
}

void require_definition(const Callee& callee) {
  const Module& module = *callee.scope->binding().compiler.specification().module;
  const auto defines_it = [&](const auto& each) {
    return each->left.symbol(each->left.root()) == callee.symbol;
  };
  if (module.signature.symbol(callee.symbol).attributes.builtin.empty() &&
      std::ranges::none_of(module.statements, defines_it))
    type_error(callee.syntax->name.span,
               "the operator " + callee.syntax->name.quoted() + " has no equations");
}

Use in_out_variable(const ocl::Syntax& argument, const Call& call, const Scope& scope) {
  const std::optional<syntax::Name> name = as_reference(argument);
  if (!name) type_error(argument.span, "an in-out parameter needs a variable, or another in-out parameter");
  const SlotId slot = scope.require_variable(*name);
  for (const Argument& earlier : call.arguments) {
    if (earlier.variable && earlier.variable->slot == slot)
      type_error(argument.span, name->quoted() + " is given to two in-out parameters");
  }
  return {slot, argument.span};
}

// The result is cast, since an equation may give any value.
CorePtr operator_call(const Callee& callee, std::vector<CorePtr> arguments, const Span& span) {
  const ocl::Builder& builder = callee.scope->binding().builder();
  const auto operation =
      std::make_shared<ocl::Operation>(ocl::Operation{.parameters = std::vector<ocl::Slot>(arguments.size()),
                                                      .result = {make_type(ocl::Type::Kind::Any)},
                                                      .is_definition = true,
                                                      .symbol = callee.symbol});
  CorePtr call = builder.call(span, operation, std::move(arguments), operation->result.type);
  if (!callee.result) return call;
  return builder.apply_at(span, "oclAsType", {call, builder.type_value(callee.result)}, callee.result);
}

void add_external_call(const syntax::Call& call, const Callee& callee, std::vector<CorePtr> arguments,
                       const Scope& scope, Program& program, Step& step) {
  const std::optional<SlotId> result =
      call.result ? std::optional(scope.require_variable(*call.result)) : std::nullopt;
  if (call.result && result && !conforms(*callee.result, *scope.type_of(*result))) {
    type_error(call.result->span, call.result->quoted() + " is of type " +
                                      to_string(*scope.type_of(*result)) + ", but the result is of type " +
                                      to_string(*callee.result));
  }
  if (callee.function) {
    ExternalCall external = {call.callee.text, callee.function, {}, callee.result, result};
    for (std::size_t i = 0; i < arguments.size(); ++i)
      external.arguments.push_back(add_query(program, scope, arguments[i], call.arguments[i]->span));
    step.kind = Step::Kind::ExternalCall;
    step.item = program.external_calls.size();
    program.external_calls.push_back(std::move(external));
    return;
  }
  const Span& span = call.callee.span;
  const QueryId value = add_query(program, scope, operator_call(callee, std::move(arguments), span), span);
  step.kind = result ? Step::Kind::Rule : Step::Kind::Evaluate;
  step.item = result ? program.rules.size() : value;
  if (result) program.rules.push_back({.actions = {.assignments = {{{*result, span}, model::no_id, value}}}});
}

}  // namespace

void find_external(Callee& callee, const Externals& externals) {
  const syntax::Diagram& declared = *callee.syntax;
  const Scope& scope = *callee.scope;
  for (SlotId slot = 0; slot < declared.parameters.size(); ++slot) {
    if (scope[slot].kind == Scope::Kind::In && scope.type_of(slot)->is(ocl::Type::Kind::Class)) continue;
    type_error(
        scope[slot].span,
        "an external procedure takes only objects, as in parameters; pass the object that holds the value");
  }
  if (declared.result) callee.result = scope.variable_type(*declared.result);
  if (const auto found = externals.find(declared.name.text); found != externals.end()) {
    callee.function = found->second;
    return;
  }
  const Signature& signature = scope.binding().builder().signature();
  const SortId value = signature.sorts().find("Value").value_or(no_sort);
  const auto is_value = [&](SortId sort) { return signature.sorts().is_subsort(sort, value); };
  for (const SymbolId id : signature.symbols_named(declared.name.text)) {
    for (const Declaration& each : signature.symbol(id).declarations) {
      if (is_users(each) && each.domain.size() == declared.parameters.size() && is_value(each.range) &&
          std::ranges::all_of(each.domain, is_value))
        callee.symbol = id;
    }
  }
  if (callee.symbol != no_symbol) return require_definition(callee);
  std::string rank;
  for (std::size_t i = 0; i < declared.parameters.size(); ++i) rank += "Value ";
  type_error(declared.name.span, "nothing defines " + declared.name.quoted() +
                                     "; give an equation file with -m that declares `op " +
                                     declared.name.text + " : " + rank + "-> Value`");
}

void check_call(const syntax::Call& call, const Callees& callees, const Names& names, Program& program,
                Step& step) {
  const auto found = callees.find(call.callee.text);
  if (found == callees.end()) {
    std::vector<std::string> known;
    for (const auto& [name, callee] : callees) known.push_back(name);
    type_error(call.callee.span, "there is no diagram or external procedure " + call.callee.quoted() +
                                     ocl::suggestion(call.callee.text, known));
  }
  const Callee& callee = found->second;
  const std::vector<syntax::Declaration>& parameters = callee.syntax->parameters;
  if (call.arguments.size() != parameters.size()) {
    type_error(call.callee.span, call.callee.quoted() + " takes " +
                                     model::counted(parameters.size(), "parameter") + ", not " +
                                     std::to_string(call.arguments.size()));
  }
  if (call.result && !callee.result) {
    type_error(call.result->span, call.callee.quoted() + " has no result" +
                                      (callee.syntax->is_external ? "" : "; give it an `inout` parameter"));
  }
  std::vector<CorePtr> arguments;
  for (SlotId i = 0; i < parameters.size(); ++i) {
    arguments.push_back(names.check(*call.arguments[i], callee.scope->type_of(i),
                                    "the parameter " + parameters[i].name.quoted()));
  }
  if (callee.syntax->is_external)
    return add_external_call(call, callee, std::move(arguments), names.scope(), program, step);

  Call checked = {callee.diagram};
  for (SlotId i = 0; i < parameters.size(); ++i) {
    const ocl::Syntax& written = *call.arguments[i];
    Argument argument = {add_query(program, names.scope(), arguments[i], written.span)};
    if (parameters[i].is_in_out) argument.variable = in_out_variable(written, checked, names.scope());
    if (argument.variable && arguments[i]->type->kind != callee.scope->type_of(i)->kind)
      type_error(written.span, "this variable cannot hold every " + to_string(*callee.scope->type_of(i)));
    checked.arguments.push_back(argument);
  }
  step.item = program.calls.size();
  program.calls.push_back(std::move(checked));
}

std::vector<std::string> changed_by(const syntax::Call& call, const Callees& callees) {
  std::vector<std::string> names;
  if (call.result) names.push_back(call.result->text);
  const auto found = callees.find(call.callee.text);
  if (found == callees.end()) return names;
  const std::vector<syntax::Declaration>& parameters = found->second.syntax->parameters;
  for (std::size_t i = 0; i < std::min(parameters.size(), call.arguments.size()); ++i) {
    const std::optional<syntax::Name> name = as_reference(*call.arguments[i]);
    if (name && parameters[i].is_in_out) names.push_back(name->text);
  }
  return names;
}

}  // namespace lazuli::mola
