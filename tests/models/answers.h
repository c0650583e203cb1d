#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ocl/session/session.h"

namespace lazuli::testing {

inline const std::string garden = "tests/models/files/garden.ecore";

// Throws at any error in the files.
std::unique_ptr<ocl::Session> load_session(const ocl::SessionOptions& options);

// As `lazuli ocl` prints it, or "error: " and the message. Throws LimitReached after ten million rewrites.
std::string answer_of(const ocl::Session& session, const std::string& expression,
                      std::optional<model::ObjectId> self = std::nullopt);

}  // namespace lazuli::testing
