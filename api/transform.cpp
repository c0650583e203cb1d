#include "include/lazuli/transform.h"

#include "api/access.h"
#include "api/query_run.h"
#include "engine/source/read_source.h"
#include "mola/compile/compile.h"
#include "mola/run/machine.h"

namespace lazuli::api {
namespace {

mola::Externals externals_of(const Procedures& procedures, const std::shared_ptr<const LoadedModel>& model) {
  mola::Externals externals;
  for (const auto& [name, procedure] : procedures) {
    if (!procedure) throw Error(Error::Kind::Input, "the procedure " + quote(name) + " has no function");
    externals[name] = [function = procedure, model](std::span<const model::Value> arguments) {
      std::vector<Object> objects;
      objects.reserve(arguments.size());
      for (const model::Value each : arguments)
        objects.push_back(Access::object(model, each.is_null() ? std::nullopt : std::optional(each.id())));
      return function(objects);
    };
  }
  return externals;
}

}  // namespace

Value Object::evaluate(std::string_view expression) const {
  if (!id_) throw Error(Error::Kind::Input, "the object is NULL");
  return guarded([&] { return QueryRun(model_, expression, id_).whole_value(); });
}

Model transform(const std::string& program, const std::vector<std::string>& files,
                const Procedures& procedures, Options options) {
  Diagnostics diagnostics;
  const SourcePtr source = read_source(program, diagnostics);
  deliver(diagnostics, options);
  Model model(files, std::move(options));
  const std::shared_ptr<LoadedModel>& loaded = Access::loaded(model);
  loaded->sources.push_back(program);
  guarded([&] {
    const auto compiled =
        mola::compile(source, loaded->session->binding(), externals_of(procedures, loaded), diagnostics);
    deliver(diagnostics, loaded->options);
    if (compiled) mola::run(*compiled, *loaded->session, rewriter_options(loaded->options), diagnostics);
  });
  deliver(diagnostics, loaded->options);
  return model;
}

}  // namespace lazuli::api
