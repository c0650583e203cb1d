#include "ocl/evaluate/compiler.h"

#include <algorithm>

#include "ocl/desugar/traversal.h"
#include "ocl/types/backwards.h"

namespace lazuli::ocl {
namespace {

bool is_same_type(const TypePtr& one, const TypePtr& other) {
  return one && other ? conforms(*one, *other) && conforms(*other, *one) : one == other;
}

bool has_same_signature(const Operation& one, const Operation& other) {
  return is_same_type(one.source.type, other.source.type) &&
         std::ranges::equal(one.parameters, other.parameters, is_same_type, &Slot::type, &Slot::type);
}

std::string describe(const Operation& operation) {
  std::string text = operation.source.type ? to_string(*operation.source.type) : "";
  if (operation.source.type) text += operation.notation == Operation::Notation::Arrow ? "->" : ".";
  text += operation.name + "(";
  for (const Slot& parameter : operation.parameters)
    text += (text.back() == '(' ? "" : ", ") + to_string(*parameter.type);
  return text + ") : " + to_string(*operation.result.type);
}

// Only in a query: a definition that holds one is invalid when it is called, and spoils no other.
void refuse_infinite_ranges(const Core& node, const Builder& builder) {
  for (const CorePtr& child : node.children) refuse_infinite_ranges(*child, builder);
  if (node.extent != Extent::Infinite || !is_call_of(node, builder.symbol("range", 2))) return;
  const Core& place_of_bound = *node.children[1]->children.back();
  type_error(place_of_bound.span, "this range is infinite, and strict evaluation would compute all of it");
}

}  // namespace

struct Compiler::Definition {
  const Context* context;
  const Clause* clause;
  std::shared_ptr<Operation> operation;
  Function function;
};

Compiler::Compiler(std::shared_ptr<const Specification> specification, Dialect dialect,
                   std::shared_ptr<const ModelView> model)
    : specification_(std::move(specification)),
      model_(std::move(model)),
      dialect_(dialect),
      builder_(specification_->module->signature),
      catalog_(specification_->catalog),
      program_(*specification_->module) {}

Checker Compiler::checker(Diagnostics& warnings) const {
  return {builder_, catalog_, *model_, {dialect_, specification_->strict}, warnings};
}

void Compiler::lower(Program& program, Function& function) const {
  const bool strict = specification_->strict;
  const auto share = [&] {
    if (!function.is_repeated || !specification_->joins) return;
    for (Function& constant : extract_constants(function, program, builder_, strict))
      lower(program, constant);
  };
  take_shortcuts(*function.body, builder_);
  share();
  // A strict iterator visits its whole source.
  if (specification_->joins && !strict && join_searches(function, builder_)) share();
  store_accumulators(*function.body, builder_, grown_);
  hoist_invariants(function, builder_, strict);
  program.define(function, builder_);
}

Query Compiler::compile(Program& program, const Syntax& expression, std::span<const Parameter> parameters,
                        Diagnostics& warnings) const {
  Checker scope = checker(warnings);
  Function function;
  for (const Parameter& parameter : parameters) {
    function.parameters.push_back(make_variable(parameter.name, parameter.type));
    scope.bind(parameter.name, function.parameters.back(), parameter.implicit);
  }
  function.body = scope.check(expression);
  return compile(program, std::move(function), expression.span);
}

void Compiler::define(std::span<Function> functions) {
  for (const Function& function : functions)
    grown_[function.symbol] = mark_grown_parameters(function, builder_);
  for (Function& function : functions) {
    function.is_repeated = true;
    lower(program_, function);
  }
}

Query Compiler::compile(Program& program, Function function, const Span& span) const {
  if (specification_->strict) refuse_infinite_ranges(*function.body, builder_);
  function.symbol = program.declare_eager("query", function.parameters.size());
  Query query{function.symbol, function.body->type, function.body->extent, span, {}};
  const std::size_t earlier = program.sites().size();
  lower(program, function);
  query.iterators.assign(program.sites().begin() + earlier, program.sites().end());
  std::ranges::sort(query.iterators, {}, [](const IteratorSite& site) { return site.span.begin; });
  return query;
}

Compiler::Definition Compiler::declare(const Context& context, const Clause& clause,
                                       Diagnostics& diagnostics) {
  Checker types = checker(diagnostics);
  const TypePtr self = types.resolve_type(*context.type);
  Definition definition{&context, &clause, std::make_shared<Operation>(), {}};
  Operation& operation = *definition.operation;
  operation.name = clause.feature.name;
  operation.is_definition = true;
  operation.span = clause.feature.span;
  if (clause.is_static) {
    operation.name.insert(0, context.type->text + "::");
    operation.notation = Operation::Notation::Static;
  } else {
    operation.source.type = self;
    if (self->is_collection() || self->is(Type::Kind::Map)) operation.notation = Operation::Notation::Arrow;
    definition.function.parameters.push_back(make_variable("self", self));
  }
  for (const Declarator& parameter : clause.parameters) {
    if (std::ranges::count(clause.parameters, parameter.name, &Declarator::name) > 1) {
      type_error(parameter.span, "`" + parameter.name + "` is declared twice");
    }
    operation.parameters.push_back({types.resolve_type(*parameter.type)});
    definition.function.parameters.push_back(make_variable(parameter.name, operation.parameters.back().type));
  }
  for (const OperationPtr& other : catalog_.named(operation.name)) {
    if (other->is_definition && other->span.file == operation.span.file &&
        has_same_signature(*other, operation)) {
      type_error(operation.span, "`" + operation.name + "` is already defined on line " +
                                     std::to_string(other->span.file->position_of(other->span.begin).line));
    }
  }
  // Without a declared type it cannot be recursive, and its body tells the type now.
  if (clause.feature.type) {
    operation.result.type = types.resolve_type(*clause.feature.type);
  } else {
    check_body(definition, diagnostics);
    operation.result.type = definition.function.body->type;
  }
  operation.text = describe(operation);
  operation.symbol = definition.function.symbol =
      program_.declare_eager(clause.feature.name, definition.function.parameters.size());
  catalog_.add(definition.operation);
  return definition;
}

void Compiler::check_body(Definition& definition, Diagnostics& diagnostics) const {
  const Clause& clause = *definition.clause;
  const std::vector<VariablePtr>& parameters = definition.function.parameters;
  Checker scope = checker(diagnostics);
  for (const VariablePtr& parameter : parameters) {
    const bool is_self = !clause.is_static && parameter == parameters[0];
    scope.bind(parameter->name, parameter, is_self);
    if (!is_self) continue;
    for (const Declarator& alias : definition.context->variables) scope.bind(alias.name, parameter);
  }
  const TypePtr& result = definition.operation->result.type;
  definition.function.body =
      result ? scope.check_as(*clause.expression, result, "the value of `" + clause.feature.name + "`")
             : scope.check(*clause.expression);
}

void Compiler::define(std::span<const Document> documents, Diagnostics& diagnostics) {
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (const Refusal& refusal) {
      diagnostics.add(refusal.diagnostic());
    }
  };
  std::vector<Definition> definitions;
  for (const Document& document : documents) {
    for (const Context& context : document.contexts) {
      for (const Clause& clause : context.clauses) {
        if (clause.kind == Clause::Kind::Definition)
          attempt([&] { definitions.push_back(declare(context, clause, diagnostics)); });
      }
    }
  }
  for (Definition& definition : definitions) {
    Function& function = definition.function;
    if (!function.body) attempt([&] { check_body(definition, diagnostics); });
    if (!function.body) {
      function.body = builder_.apply("fail", {Builder::literal(string_symbol, "the definition has an error")},
                                     definition.operation->result.type);
    }
    grown_[function.symbol] = mark_grown_parameters(function, builder_);
  }
  for (Definition& definition : definitions) {
    // As for any operation, a null source or an invalid argument makes the call invalid.
    Function& function = definition.function;
    for (const VariablePtr& parameter : backwards(function.parameters)) {
      const bool is_self = !definition.clause->is_static && parameter == function.parameters[0];
      function.body = builder_.apply(is_self ? "given" : "valid", {Builder::use(parameter), function.body},
                                     function.body->type);
    }
    function.is_repeated = true;
    attempt([&] { lower(program_, function); });
  }
}

}  // namespace lazuli::ocl
