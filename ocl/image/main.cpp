// make_ocl_image OUTPUT, run by the build in the project's root: writes the C++ source of library_image().

#include <absl/strings/escaping.h>

#include <fstream>
#include <iostream>

#include "engine/modules/catalogue.h"
#include "engine/modules/library.h"
#include "engine/source/read_source.h"
#include "ocl/image/image.h"

namespace lazuli::ocl {
namespace {

// Empty after reporting errors.
std::string image_of(const std::string& path) {
  Diagnostics diagnostics;
  Library library;
  if (const SourcePtr file = read_source(path, diagnostics)) library.define_all(file, diagnostics);
  const std::shared_ptr<const Module> module = library.flatten("OCL", diagnostics);
  const bool is_sound = diagnostics.error_count() == 0;
  for (const Diagnostic& diagnostic : diagnostics.take()) std::cerr << render(diagnostic);
  if (!is_sound) return "";
  return write_image(*module, library.catalogue().require({false, "OCL"}, {}).module->presentation->blocks);
}

}  // namespace
}  // namespace lazuli::ocl

int main(int argc, char** argv) {
  try {
    const std::string strict = lazuli::ocl::image_of("ocl-spec/strict.maude");
    const std::string lazy = lazuli::ocl::image_of("ocl-spec/lazy.maude");
    if (argc != 2 || strict.empty() || lazy.empty()) return 1;
    std::ofstream out(argv[1]);
    out << "#include \"ocl/image/image.h\"\n\nstd::string_view lazuli::ocl::library_image(bool strict) {\n"
        << "  using namespace std::string_view_literals;\n"
        << "  return strict ? \"" << absl::CEscape(strict) << "\"sv : \"" << absl::CEscape(lazy)
        << "\"sv;\n}\n";
    return out.flush() ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
