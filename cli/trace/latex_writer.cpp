#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include "cli/trace/wording.h"
#include "engine/source/utf8.h"

namespace lazuli {
namespace {

using EventKind = TraceEvent::Kind;

// It needs only LaTeX's base, and works with pdflatex, xelatex and lualatex.
constexpr std::string_view preamble = R"(\documentclass{article}
\usepackage{color}
\setlength{\textwidth}{17cm}\setlength{\oddsidemargin}{-.5cm}\setlength{\parindent}{0pt}
\newcommand{\redex}[1]{{\color[rgb]{.7,.15,0}$[\![$#1$]\!]$}}
\newcommand{\suspended}[1]{{\color[rgb]{.1,.35,.7}$\langle$\textsl{#1}$\rangle$}}
% A character outside ASCII, or its bytes in hexadecimal where pdflatex lacks it.
\newcommand{\unicode}[2]{\ifdefined\Umathchar#2\else\ifcsname u8:\detokenize{#2}\endcsname#2\else\fbox{\tiny#1}\fi\fi}
% The depth of conditions, the text in the margin, and the line.
\newcommand{\traceline}[3]{\par{\raggedright\small\leftskip=\dimexpr4em+2em*#1\relax\leavevmode\llap{#2\enspace}\texttt{#3}\par}}
\newcommand{\tracestep}[3]{\smallskip\traceline{#1}{\textbf{#2}}{#3}}
\newcommand{\tracetitle}[1]{\bigskip\traceline{0}{}{\large#1}\smallskip}
\begin{document}
\mbox{}
)";

constexpr std::size_t deepest_indent = 12;

// Nothing but letters, digits and harmless punctuation reaches TeX as it is.
std::string escaped(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const std::string_view character = text.substr(0, std::max<std::size_t>(utf8_sequence_length(text), 1));
    text.remove_prefix(character.size());
    if (absl::ascii_isalnum(byte) ||
        std::string_view("().:;+*/=@[]").find(character) != std::string_view::npos) {
      out += character;
    } else if (character == ellipsis || character == "‹" || character == "›") {
      out += character == ellipsis ? "\\ldots{}" : character == "‹" ? "$\\langle$" : "$\\rangle$";
    } else if (character.size() > 1) {
      out += "\\unicode{";
      for (const unsigned char each : character) absl::StrAppend(&out, absl::Hex(each));
      out.append("}{").append(character).append("}");
    } else if (absl::ascii_isgraph(byte)) {
      absl::StrAppend(&out, "{\\char", static_cast<int>(byte), "}");
    } else {
      // TeX reads a line at a time, into a buffer of limited size.
      out += out.size() - (out.rfind('\n') + 1) > 100 ? "\\ %\n" : "\\ ";
    }
  }
  return out;
}

std::string typeset(const Picture& picture) {
  std::string out;
  picture.walk(
      [&](std::string_view text) { out += escaped(text); },
      [&](Picture::Style style) { out += style == Picture::Style::Redex ? "\\redex{" : "\\suspended{"; },
      [&](Picture::Style) { out += "}"; });
  return out;
}

class LatexWriter final : public TraceWriter {
 public:
  LatexWriter(std::ostream& out, bool brief) : out_(out), brief_(brief) { out_ << preamble; }

  void begin(const TraceHeading& heading) override {
    out_ << "\\tracetitle{" << escaped(title_of(heading)) << "}\n";
  }

  void add(const TraceEvent& event) override {
    depth_ = std::min(event.depth, deepest_indent);
    const std::string number = std::to_string(event.number) + ".";
    if (event.kind == EventKind::Holds || event.kind == EventKind::Fails)
      return detail("", escaped(verdict_of(event)));
    if (event.is_later_condition) return detail("and", escaped(event.note));
    if (event.kind == EventKind::Demand) return step("needs", typeset(event.term));
    if (event.kind == EventKind::Flow)
      return step(number, escaped(origin_of(event.origin) + "  " + event.note));
    const bool is_condition = event.kind == EventKind::Condition;
    step(is_condition ? "?" : number,
         typeset(event.term) + (brief_ ? "\\quad " + escaped(short_rule_of(event)) : ""));
    if (!brief_) write_details(event);
    if (is_condition) detail("if", escaped(event.note));
  }

  void end(const TraceOutcome& outcome) override {
    depth_ = 0;
    const bool has_result = outcome.stopped.empty();
    step(has_result ? "result" : "stopped",
         escaped(has_result ? outcome.sort + ": " + outcome.result : outcome.stopped));
    detail("after", escaped(counts_of(outcome)));
    for (const StuckCall& stuck : outcome.stuck) {
      for (const std::string& line : lines_of(stuck)) detail("", escaped(line));
    }
  }

  void finish() override { out_ << "\\end{document}\n"; }

 private:
  void write_details(const TraceEvent& event) {
    detail(event.kind == EventKind::Condition ? "tries" : "by", escaped(rule_of(event)));
    if (event.origin.file) detail("for", escaped(origin_of(event.origin)));
    std::string bindings;
    for (const auto& [name, value] : event.substitution)
      bindings += (bindings.empty() ? "" : ", ") + escaped(name) + " $\\mapsto$ " + typeset(value);
    detail("with", bindings);
    detail("at", escaped(strategies_of(event)));
    detail("gives",
           event.kind == EventKind::Membership ? escaped("the sort " + event.note) : typeset(event.result));
  }

  void step(std::string_view margin, const std::string& text) { line("\\tracestep", margin, text); }
  void detail(std::string_view margin, const std::string& text) { line("\\traceline", margin, text); }
  void line(std::string_view macro, std::string_view margin, const std::string& text) {
    if (!text.empty()) out_ << macro << '{' << depth_ << "}{" << margin << "}{" << text << "}\n";
  }

  std::ostream& out_;
  bool brief_;
  std::size_t depth_ = 0;
};

}  // namespace

std::unique_ptr<TraceWriter> make_latex_writer(std::ostream& out, bool brief) {
  return std::make_unique<LatexWriter>(out, brief);
}

}  // namespace lazuli
