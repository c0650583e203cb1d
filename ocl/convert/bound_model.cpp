#include "ocl/convert/bound_model.h"

namespace lazuli::ocl {
namespace {

std::shared_ptr<const Specification> library_for(ModelAccess& access) {
  Diagnostics none;
  return Specification::load(
      {.add_builtins = [&](BuiltinTable& table,
                           const Builder& library) { access.add_builtins(table, library); }},
      none);
}

}  // namespace

BoundModel::BoundModel(const model::Model& model)
    : types_(model.metamodel),
      access_(model, types_),
      compiler_(library_for(access_), Dialect::Ocl24, std::make_shared<ModelView>()),
      binding_{model, model.metamodel, types_, compiler_},
      definitions_(binding_, compiler_) {
  definitions_.declare();
}

void BoundModel::define() {
  Diagnostics ignored;
  definitions_.define(ignored);
}

}  // namespace lazuli::ocl
