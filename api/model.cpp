#include "api/builtins.h"
#include "api/query_run.h"
#include "api/value_builder.h"
#include "engine/source/read_source.h"
#include "ocl/convert/destination.h"
#include "ocl/syntax/parser.h"

namespace lazuli::api {
namespace {

std::optional<model::ObjectId> find_self(const model::Model& model, const std::string& name) {
  if (name.empty()) return std::nullopt;
  const std::vector<model::ObjectId> found = model::objects_named(model, name);
  if (found.size() == 1) return found.front();
  if (found.empty()) throw Error(Error::Kind::Input, "the model has no object " + quote(name));
  throw Error(Error::Kind::Input, "several files have an object " + quote(name) + "; name one, as in " +
                                      quote(model.document_of(found.front()).path + "#" + name));
}

}  // namespace

QueryRun::QueryRun(const std::shared_ptr<const LoadedModel>& model, std::string_view expression,
                   std::string_view self)
    : QueryRun(model, expression, find_self(model->session->model(), std::string(self))) {}

QueryRun::QueryRun(std::shared_ptr<const LoadedModel> model, std::string_view expression,
                   std::optional<model::ObjectId> self)
    : model_(std::move(model)),
      program_(model_->session->compiler().program()),
      bound_(compile(expression, self)),
      evaluation_(model_->session->compiler(), program_, rewriter_options(model_->options)) {}

ocl::BoundQuery QueryRun::compile(std::string_view expression, std::optional<model::ObjectId> self) {
  const ocl::Session& session = *model_->session;
  const SourcePtr source = source_of("<expression>", expression, model_->options);
  Diagnostics warnings;
  ocl::BoundQuery bound = session.compile(
      program_, *ocl::parse_expression(ocl::whole(source), session.compiler().dialect()), self, warnings);
  deliver(warnings, model_->options);
  return bound;
}

SymbolId QueryRun::symbol(std::string_view name, int arity) const {
  return model_->session->compiler().builder().symbol(name, arity);
}

lazuli::Term QueryRun::start() {
  rewriter().store().watchdog().check();
  return model_->session->run(evaluation_, bound_);
}

Value QueryRun::whole_value() {
  if (query().extent == ocl::Extent::Infinite) {
    throw error_of({Severity::Error, query().span, "the answer is infinite; walk it, or ask for a part"},
                   Error::Kind::Limit);
  }
  return read(start());
}

Value QueryRun::read(lazuli::Term value) {
  ValueBuilder builder(model_->session->binding(), evaluation_);
  evaluation_.read(query(), value, builder);
  return builder.take();
}

Model::Model(const std::vector<std::string>& files, Options options) : Model(files, std::move(options), {}) {}

Model::Model(const std::vector<std::string>& files, Options options, const Builtins& builtins) {
  auto loaded = std::make_shared<LoadedModel>(LoadedModel{std::move(options)});
  Diagnostics diagnostics;
  const SourceLog log;
  loaded->session = guarded([&] {
    return ocl::Session::load(
        {.files = files,
         .evaluation = rewriter_options(loaded->options),
         .add_builtins = [&](BuiltinTable& table) { add_builtins(table, builtins, loaded->options); }},
        diagnostics);
  });
  if (loaded->session) {
    for (const Diagnostic& error : loaded->session->document_errors()) diagnostics.add(error);
    ocl::warn_of_conditions(loaded->session->conditions(), diagnostics);
  }
  deliver(diagnostics, loaded->options);
  loaded->sources = log.paths();
  loaded_ = std::move(loaded);
}

void Model::save(const std::string& path) const {
  if (!loaded_->session->binding().is_finite) throw Error(Error::Kind::Input, ocl::objects_from_equations);
  Diagnostics diagnostics;
  try {
    const ocl::Destination destination(path, loaded_->sources);
    guarded([&] { return destination.convert(loaded_->session->model(), diagnostics); });
  } catch (const OutputError& error) {
    throw Error(error.kind() == OutputError::Kind::BadPath ? Error::Kind::Input : Error::Kind::Limit,
                error.what());
  }
  deliver(diagnostics, loaded_->options);
}

Value Model::evaluate(std::string_view expression, std::string_view self) const {
  return guarded([&] { return QueryRun(loaded_, expression, self).whole_value(); });
}

}  // namespace lazuli::api
