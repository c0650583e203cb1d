# Writes OUTPUT, a C++ file that defines `EmbeddedFiles lazuli::FUNCTION()` with the files that match ROOT/PATTERN.
file(GLOB paths RELATIVE "${ROOT}" "${ROOT}/${PATTERN}")
set(entries "")
foreach(path IN LISTS paths)
  file(READ "${ROOT}/${path}" text)
  string(APPEND entries "    {\"${path}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <vector>

#include \"engine/source/embedded_file.h\"

namespace lazuli {
EmbeddedFiles ${FUNCTION}() {
  static const std::vector<EmbeddedFile> files = {
${entries}  };
  return files;
}
}  // namespace lazuli
")
