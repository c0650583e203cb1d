#include <absl/strings/str_format.h>

#include "cli/trace/wording.h"
#include "engine/source/utf8.h"

namespace lazuli {
namespace {

using EventKind = TraceEvent::Kind;

constexpr std::size_t stage_column = 26;

class TextWriter final : public TraceWriter {
 public:
  TextWriter(std::ostream& out, TextStyle style) : out_(out), style_(style) {}

  void begin(const TraceHeading& heading) override {
    out_ << (std::exchange(is_first_, false) ? "" : "\n") << title_of(heading) << '\n';
  }

  void add(const TraceEvent& event) override {
    margin_.clear();
    for (std::size_t level = 0; level < event.depth; ++level) margin_ += "     " + faint("│");
    if (event.kind == EventKind::Holds || event.kind == EventKind::Fails) {
      out_ << margin_ << "     " << verdict_of(event) << '\n';
    } else if (event.is_later_condition) {
      write_detail("and", event.note);
    } else if (event.kind == EventKind::Demand) {
      out_ << "the answer needs " << event.term.bracketed(style_.colour) << '\n';
    } else if (event.kind == EventKind::Flow) {
      const std::string stage = origin_of(event.origin);
      const std::size_t padding = stage_column - std::min(stage_column - 2, count_code_points(stage));
      out_ << number_of(event) << stage << std::string(padding, ' ') << event.note << '\n';
    } else {
      out_ << margin_ << number_of(event) << event.term.bracketed(style_.colour);
      style_.brief ? write_briefly(event) : write_details(event);
    }
  }

  void end(const TraceOutcome& outcome) override {
    out_ << (outcome.stopped.empty() ? "" : "stopped after ") << counts_of(outcome) << '\n';
    if (outcome.stopped.empty()) out_ << "result " << outcome.sort << ": " << outcome.result << '\n';
    for (const StuckCall& stuck : outcome.stuck) {
      for (const std::string& line : lines_of(stuck)) out_ << line << '\n';
    }
  }

 private:
  std::string faint(const std::string& text) const {
    return style_.colour ? "\x1b[2m" + text + "\x1b[22m" : text;
  }

  static std::string number_of(const TraceEvent& event) {
    return event.kind == EventKind::Condition ? "  ?  " : absl::StrFormat("%3d. ", event.number);
  }

  void write_briefly(const TraceEvent& event) {
    std::string rule = short_rule_of(event);
    if (event.kind == EventKind::Condition) rule += " if " + event.note;
    if (event.kind == EventKind::Membership) rule += " : " + event.note;
    out_ << "   " << faint(rule) << '\n';
  }

  void write_details(const TraceEvent& event) {
    out_ << '\n';
    write_detail(event.kind == EventKind::Condition ? "tries" : "by", rule_of(event));
    if (event.origin.file) write_detail("for", origin_of(event.origin));
    std::string bindings;
    for (const auto& [name, value] : event.substitution)
      bindings += (bindings.empty() ? "" : ", ") + name + " ↦ " + value.bracketed(style_.colour);
    write_detail("with", bindings);
    write_detail("at", strategies_of(event));
    if (event.kind == EventKind::Condition) return write_detail("if", event.note);
    write_detail("gives", event.kind == EventKind::Membership ? "the sort " + event.note
                                                              : event.result.bracketed(style_.colour));
  }

  void write_detail(std::string_view word, const std::string& text) {
    if (!text.empty())
      out_ << margin_ << faint(absl::StrFormat("     %-6s", std::string(word))) << text << '\n';
  }

  std::ostream& out_;
  TextStyle style_;
  std::string margin_;
  bool is_first_ = true;
};

}  // namespace

std::unique_ptr<TraceWriter> make_text_writer(std::ostream& out, TextStyle style) {
  return std::make_unique<TextWriter>(out, style);
}

}  // namespace lazuli
