#include "tests/mola/harness.h"

#include "mola/compile/compile.h"
#include "tests/models/answers.h"
#include "tests/support/files.h"

namespace lazuli::testing {

Transformed transform(const std::string& program, const std::vector<std::string>& files,
                      RewriterOptions options) {
  ocl::SessionOptions loading;
  for (const std::string& name : files)
    loading.files.push_back(project_root() / (name.find('/') == std::string::npos ? "tests/mola/files" : "") /
                            name);
  Transformed result = {load_session(loading)};
  if (!options.limits.max_rewrites) options.limits.max_rewrites = 100'000'000;
  Diagnostics diagnostics;
  const auto source = std::make_shared<SourceFile>("case.mola", program);
  if (const auto compiled = mola::compile(source, result.session->binding(), {}, diagnostics))
    result.counts = mola::run(*compiled, *result.session, options, diagnostics);
  result.diagnostics = diagnostics.take();
  return result;
}

}  // namespace lazuli::testing
