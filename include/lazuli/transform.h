#pragma once

// MOLA transformations. A call that fails throws an Error.

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model.h"

namespace lazuli::api {

// What a transformation passes to an external procedure: an object, or NULL.
class Object {
 public:
  bool is_null() const { return !id_; }

  // Evaluates OCL with this object as `self`, on the model as it is now.
  Value evaluate(std::string_view expression) const;

 private:
  friend Access;
  std::shared_ptr<const struct LoadedModel> model_;
  std::optional<std::uint32_t> id_;
};

// The first is NULL, which a procedure without a result gives too.
using ProcedureResult = std::variant<std::monostate, bool, std::int64_t, double, std::string>;
using Procedure = std::function<ProcedureResult(const std::vector<Object>& arguments)>;
using Procedures = std::map<std::string, Procedure>;

// Loads the files, runs the program in a .mola file on them, and returns the changed model. The procedures
// serve the program's `external` declarations. The limits are those of the whole run.
Model transform(const std::string& program, const std::vector<std::string>& files,
                const Procedures& procedures = {}, Options options = {});

}  // namespace lazuli::api
