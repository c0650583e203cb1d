#pragma once

// Elaborating the library's thirty modules would take most of a small query's time, so the build does it once
// and compiles the result into the program. An image is never stored, so its format may change freely.

#include <functional>
#include <string>
#include <string_view>

#include "engine/modules/block.h"

namespace lazuli::ocl {

// `blocks` are those that the module was flattened from.
std::string write_image(const Module& module, const Blocks& blocks);

Module read_image(std::string_view image,
                  const std::function<SourcePtr(const std::string& name)>& file_named);

// What the build made of ocl-spec/.
std::string_view library_image(bool strict);

}  // namespace lazuli::ocl
