#include <absl/strings/ascii.h>

#include "cli/trace/wording.h"

namespace lazuli {
namespace {

// Graphviz gives a meaning to backslashes and to entities, even inside quotes.
std::string dot_string(std::string_view text) {
  std::string out = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') out += '\\';
    out += absl::ascii_iscntrl(byte) ? ' ' : byte;
    if (byte == '&') out += "amp;";
  }
  return out + "\"";
}

std::string_view attributes_of(Picture::Style style) {
  switch (style) {
    case Picture::Style::Redex: return R"(, style="rounded,filled,bold", fillcolor="#ffe3a3")";
    case Picture::Style::Suspended:
      return R"(, style="rounded,dashed", color="#2458b3", fontcolor="#2458b3")";
    default: return R"(, style="rounded,dashed", color="#17724a", fontcolor="#17724a")";
  }
}

// One graph, with a box for the term before each step, and one for the result.
class DotWriter final : public TraceWriter {
 public:
  explicit DotWriter(std::ostream& out) : out_(out) {
    out_ << "digraph trace {\n"
            "  graph [ordering=out, fontname=Helvetica, color=gray70, ranksep=0.35];\n"
            "  node [shape=box, style=rounded, fontname=Courier, width=0.3, height=0.3];\n"
            "  edge [arrowsize=0.6];\n";
  }

  void begin(const TraceHeading& /*heading*/) override {}

  void add(const TraceEvent& event) override {
    if (event.is_step()) draw(std::to_string(event.number) + ". " + short_rule_of(event), event.term);
  }

  void end(const TraceOutcome& outcome) override {
    if (!outcome.stopped.empty()) return;
    draw("result " + outcome.sort,
         outcome.picture.graph.empty() ? Picture{.graph = {{outcome.result}}} : outcome.picture);
  }

  void finish() override { out_ << "}\n"; }

 private:
  void draw(const std::string& title, const Picture& picture) {
    out_ << "  subgraph cluster_" << nodes_ << " {\n    label=" << dot_string(title) << ";\n";
    for (std::size_t index = 0; index < picture.graph.size(); ++index) {
      const Picture::Node& node = picture.graph[index];
      out_ << "    n" << nodes_ + index << " [label=" << dot_string(node.label)
           << (node.style ? attributes_of(*node.style) : "") << "];\n";
      for (const std::size_t argument : node.arguments)
        out_ << "    n" << nodes_ + index << " -> n" << nodes_ + argument << ";\n";
    }
    out_ << "  }\n";
    nodes_ += picture.graph.size();
  }

  std::ostream& out_;
  std::size_t nodes_ = 0;
};

}  // namespace

std::unique_ptr<TraceWriter> make_dot_writer(std::ostream& out) { return std::make_unique<DotWriter>(out); }

}  // namespace lazuli
