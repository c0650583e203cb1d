#include <sstream>

#include "cli/session.h"
#include "engine/source/read_source.h"
#include "fuzz/targets.h"

namespace lazuli::fuzz {

void read_maude(std::string_view input) {
  // Elaborating the prelude takes longer than most inputs do, so several share a session, as at the prompt.
  constexpr int inputs_per_session = 100;
  static std::ostringstream output;
  static std::unique_ptr<Session> shared;
  static int inputs = 0;
  if (inputs++ % inputs_per_session == 0)
    shared = std::make_unique<Session>(SessionOptions{.rewriter = brief_evaluation(), .may_load = false},
                                       output, output);
  output.str("");
  Session& session = *shared;
  const SourcePtr source = decode_source("input.maude", std::string(input), session.diagnostics());
  session.report();
  if (source) session.run(source);
}

}  // namespace lazuli::fuzz
