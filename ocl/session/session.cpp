#include "ocl/session/session.h"

#include <algorithm>

#include "engine/syntax/parse_watch.h"
#include "ocl/binding/complete_ocl.h"
#include "ocl/binding/definitions.h"
#include "ocl/model/text.h"
#include "ocl/model/use/load_use.h"
#include "ocl/session/input_files.h"
#include "ocl/session/script_runner.h"
#include "ocl/types/backwards.h"

namespace lazuli::ocl {
namespace {

bool makes_objects(const Module& module, const Builder& library) {
  const SymbolId roots = library.symbol("roots", 0);
  return std::ranges::any_of(module.statements, [&](const auto& statement) {
    return !statement->otherwise && statement->left.symbol(statement->left.root()) == roots;
  });
}

bool imports_ecore(const Document& document) {
  return std::ranges::any_of(document.imports, [](const Import& import) {
    return import.target.find("emf/2002/Ecore") != std::string::npos ||
           import.target.find("Ecore.ecore") != std::string::npos;
  });
}

// An Ecore class may list an invariant that only Java implements, unless Complete OCL has since supplied it.
void set_aside_bodiless_invariants(model::Metamodel& metamodel, std::vector<Diagnostic>& complaints) {
  const std::vector<model::Constraint> all = std::exchange(metamodel.invariants, {});
  for (const model::Constraint& invariant : all) {
    const auto supplies_it = [&](const model::Constraint& other) {
      return other.body.file && other.context == invariant.context && other.name == invariant.name;
    };
    if (invariant.body.file) {
      metamodel.invariants.push_back(invariant);
    } else if (std::ranges::none_of(all, supplies_it)) {
      complaints.push_back({.span = invariant.span,
                            .message = metamodel.classifiers[invariant.context].name + "::" + invariant.name +
                                       " has no body in OCL, and is not checked"});
    }
  }
}

void find_bare_names(const Syntax& syntax, std::set<std::string>& names) {
  if (syntax.form == Syntax::Form::Feature && !syntax.source && syntax.path.size() == 1)
    names.insert(syntax.text);
  std::vector<SyntaxPtr> parts = syntax.operands;
  parts.insert(parts.end(), syntax.qualifiers.begin(), syntax.qualifiers.end());
  for (const Declarator& variable : syntax.variables) parts.push_back(variable.value);
  if (syntax.accumulator) parts.push_back(syntax.accumulator->value);
  parts.push_back(syntax.source);
  for (const SyntaxPtr& part : parts) {
    if (part) find_bare_names(*part, names);
  }
}

// The view for definitions that belong to no class. The compiler needs it before the binding can be made.
class OuterView : public ModelView {
 public:
  explicit OuterView(const std::optional<Binding>& binding) : binding_(binding) {}

  TypePtr type_named(const Syntax& name) const override { return scope().type_named(name); }
  CorePtr value_named(const Syntax& name, const Builder& builder) const override {
    return scope().value_named(name, builder);
  }
  CorePtr property(const CorePtr& source, const Syntax& feature, const CheckOperand& check) const override {
    return scope().property(source, feature, check);
  }
  std::vector<TypePtr> enumerations_with(const std::string& literal) const override {
    return scope().enumerations_with(literal);
  }
  bool is_finite() const override { return scope().is_finite(); }
  std::vector<std::string> names(const TypePtr& type) const override { return scope().names(type); }

 private:
  ModelScope scope() const { return ModelScope(*binding_); }  // NOLINT(bugprone-unchecked-optional-access)

  const std::optional<Binding>& binding_;
};

}  // namespace

std::unique_ptr<Session> Session::load(const SessionOptions& options, Diagnostics& diagnostics) {
  const int errors = diagnostics.error_count();
  auto session = std::make_unique<Session>();
  model::Model& model = session->model_;
  Diagnostics clause_errors;
  InputFiles files = InputFiles::sort(options.files, options.dialect, diagnostics, clause_errors);
  const bool needs_ecore =
      !files.ecore.empty() || !files.instances.empty() || std::ranges::any_of(files.documents, imports_ecore);
  if (diagnostics.error_count() > errors || !model::load_use(model.metamodel, files.use, diagnostics))
    return nullptr;
  // The timeout is for one evaluation, and a large model may well take longer than that to load.
  const Watchdog interrupts({.interrupt = options.evaluation.limits.interrupt});
  const auto progress = [&](std::size_t done, std::size_t total) {
    interrupts.check();
    if (options.progress) options.progress(done, total);
  };
  if (needs_ecore && !model::load_emf(model, files.ecore, files.instances, diagnostics, progress))
    return nullptr;
  resolve_imports(files.documents, model, diagnostics);

  const ModelTypes& types = session->types_.emplace(model.metamodel);
  ModelAccess& access = session->access_.emplace(model, types);
  const ParseWatch watch(options.evaluation.limits);
  auto specification = Specification::load({.strict = options.strict,
                                            .folder = options.library_folder,
                                            .extensions = files.equations,
                                            .joins = options.joins,
                                            .add_builtins =
                                                [&](BuiltinTable& table, const Builder& library) {
                                                  access.add_builtins(table, library);
                                                  if (options.add_builtins) options.add_builtins(table);
                                                }},
                                           diagnostics);
  if (!specification || diagnostics.error_count() > errors) return nullptr;
  Compiler& compiler = session->compiler_.emplace(specification, options.dialect,
                                                  std::make_shared<OuterView>(session->binding_));
  session->binding_.emplace(Binding{model, model.metamodel, types, compiler,
                                    !makes_objects(*specification->module, compiler.builder())});
  session->bind(files.documents, clause_errors);
  for (Diagnostic& each : clause_errors.take()) {
    if (each.severity == Severity::Error) {
      session->document_errors_.push_back(std::move(each));
    } else {
      diagnostics.add(std::move(each));
    }
  }
  ScriptRunner runner(*session, options.evaluation, diagnostics);
  for (const std::string& script : files.scripts) {
    if (!runner.run(script)) return nullptr;
  }
  return session;
}

void Session::bind(std::vector<Document>& documents, Diagnostics& diagnostics) {
  std::set<SourcePtr> document_files;
  for (Document& document : documents) {
    for (const Context& context : document.contexts) document_files.insert(context.type->span.file);
    merge_document(document, model_.metamodel, *types_, diagnostics);
  }
  set_aside_bodiless_invariants(model_.metamodel, metamodel_errors_);
  types_->describe(compiler_->program(), compiler_->builder());
  Definitions definitions(*binding_, *compiler_);
  definitions.declare();
  compiler_->define(documents, diagnostics);
  for (const auto& [feature, refusal] : binding_->errors_in_types)
    metamodel_errors_.push_back(refusal.diagnostic());
  for (Diagnostic& error : definitions.define(diagnostics)) {
    (document_files.contains(error.span.file) ? document_errors_ : metamodel_errors_)
        .push_back(std::move(error));
  }
}

std::optional<ScriptVariable> Session::variable_named(std::string_view name) const {
  const auto of_object = [&](model::ObjectId id) {
    return ScriptVariable{model::Value::object(id), types_->of(model_.objects.object(id).type)};
  };
  // MOLA writes `@` before every variable, and before an object that has an id.
  const bool is_reference = name.starts_with('@') && compiler_->dialect() == Dialect::Mola;
  if (is_reference) name.remove_prefix(1);
  for (const auto& scope : backwards(scopes_)) {
    const auto found = scope.find(name);
    if (found == scope.end()) continue;
    return found->second.value.is_object() ? of_object(found->second.value.id()) : found->second;
  }
  const auto object = model_.script_objects.find(model::key(name.starts_with('@') ? name.substr(1) : name));
  if (object == model_.script_objects.end()) {
    const auto named = is_reference ? model::objects_named(model_, name) : std::vector<model::ObjectId>();
    return named.size() == 1 ? std::optional(of_object(named[0])) : std::nullopt;
  }
  // The name of a destroyed object is free again, but as a variable it stays, and is null.
  if (name.starts_with('@') && model_.objects.object(object->second).is_destroyed) return std::nullopt;
  return of_object(object->second);
}

std::vector<std::string> Session::variable_names() const {
  std::vector<std::string> names;
  for (const auto& scope : scopes_) {
    for (const auto& [name, variable] : scope) names.push_back(name);
  }
  for (const auto& [name, object] : model_.script_objects) names.push_back(name);
  std::ranges::sort(names);
  return names;
}

OuterNames Session::outer_names(const Syntax& expression, std::optional<model::ObjectId> self) const {
  std::set<std::string> bare_names;
  find_bare_names(expression, bare_names);
  OuterNames names;
  for (const std::string& name : bare_names) {
    const std::optional<ScriptVariable> variable = variable_named(name);
    if (!variable) continue;
    names.parameters.push_back({name, variable->type});
    names.values.push_back(variable->value);
  }
  if (self) {
    names.parameters.push_back({"self", types_->of(model_.objects.object(*self).type), true});
    names.values.push_back(model::Value::object(*self));
    names.home = model_.objects.class_of(*self).package;
  }
  return names;
}

Query Session::compile_with(Program& program, const Syntax& expression, const OuterNames& names,
                            Diagnostics& warnings) const {
  ModelScope scope(*binding_, names.home);
  scope.expect_one_call();
  scope.suggest_also([this] { return variable_names(); });
  return scope.compile(program, names.parameters, expression.span, warnings,
                       [&](Checker& checker) { return checker.check(expression); });
}

BoundQuery Session::compile(Program& program, const Syntax& expression, std::optional<model::ObjectId> self,
                            Diagnostics& warnings) const {
  OuterNames names = outer_names(expression, self);
  return {compile_with(program, expression, names, warnings), std::move(names.values)};
}

model::Model& Session::open_for_changes() {
  access_->follow_changes();
  return model_;
}

std::vector<Term> Session::arguments_of(const BoundQuery& bound, Store& store) const {
  std::vector<Term> arguments;
  arguments.reserve(bound.arguments.size());
  for (const model::Value value : bound.arguments) arguments.push_back(access_->term_of(store, value));
  return arguments;
}

Term Session::run(Evaluation& evaluation, const BoundQuery& bound) const {
  return evaluation.run(bound.query, arguments_of(bound, evaluation.rewriter().store()));
}

}  // namespace lazuli::ocl
