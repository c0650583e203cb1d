#pragma once

// The library and queries as text.

#include <optional>
#include <string>
#include <vector>

#include "ocl/evaluate/compiler.h"

namespace lazuli::ocl {

// The equations that `program` has beyond `base`, one a line.
std::string equations_beyond(const Module& base, const Program& program);

// What a query reads beyond the library, in Maude's syntax.
struct MaudeData {
  std::string equations;
  std::vector<std::string> arguments;
};

// A file for Maude with the library and a query. Its one `reduce` gives the answer as a string, in the
// notation that Lazuli prints.
std::string maude_file(const Specification& specification, const Program& program, const Query& query,
                       std::optional<std::size_t> take, const MaudeData& data = {});

// Markdown with every signature, described by the comment above its operator.
std::string library_reference(const Specification& specification);

}  // namespace lazuli::ocl
