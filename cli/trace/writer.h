#pragma once

#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include "strategies/trace/event.h"
#include "strategies/trace/stuck.h"

namespace lazuli {

struct TraceHeading {
  std::string module;  // Empty for an OCL query.
  std::string text;    // The term, or the query.
};

struct TraceOutcome {
  std::string sort;    // Or OCL's type.
  std::string result;  // As `run` or `ocl` prints it.
  Picture picture;     // Of a term.
  std::uint64_t rewrites = 0;
  std::uint64_t reuses = 0;
  std::string stopped;  // Why there is no result.
  std::vector<StuckCall> stuck;
};

// Writes any number of traces in one format.
class TraceWriter {
 public:
  virtual ~TraceWriter() = default;

  virtual void begin(const TraceHeading& heading) = 0;
  virtual void add(const TraceEvent& event) = 0;
  virtual void end(const TraceOutcome& outcome) = 0;
  virtual void finish() {}  // After the last trace.

  TraceSink sink() {
    return [this](const TraceEvent& event) { add(event); };
  }
};

struct TextStyle {
  bool brief = false;  // One line a step.
  bool colour = false;
};

std::unique_ptr<TraceWriter> make_text_writer(std::ostream& out, TextStyle style);
std::unique_ptr<TraceWriter> make_json_writer(std::ostream& out);
std::unique_ptr<TraceWriter> make_html_writer(std::ostream& out);
std::unique_ptr<TraceWriter> make_latex_writer(std::ostream& out, bool brief);
std::unique_ptr<TraceWriter> make_dot_writer(std::ostream& out);

}  // namespace lazuli
