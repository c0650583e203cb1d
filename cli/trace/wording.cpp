#include "cli/trace/wording.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <algorithm>
#include <filesystem>

#include "engine/modules/fault.h"
#include "engine/source/utf8.h"

namespace lazuli {
namespace {

using EventKind = TraceEvent::Kind;

constexpr std::size_t longest_origin = 24;

std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(line, absl::ascii_iscntrl, ' ');
  absl::RemoveExtraAsciiWhitespace(&line);
  return line;
}

}  // namespace

std::string title_of(const TraceHeading& heading) {
  if (heading.module.empty()) return "evaluate " + on_one_line(heading.text);
  return "reduce in " + heading.module + " : " + heading.text + " .";
}

std::string counts_of(const TraceOutcome& outcome) {
  return count_of(outcome.rewrites, "rewrite") +
         (outcome.reuses == 0 ? "" : ", " + count_of(outcome.reuses, "result") + " reused");
}

std::string short_rule_of(const TraceEvent& event) {
  if (event.kind == EventKind::Builtin) return "built-in " + event.note;
  if (event.kind == EventKind::Reuse) return "reuse of " + event.note;
  const Citation& statement = event.statement;
  if (!statement.label.empty() || !statement.span.file) return "[" + statement.label + "]";
  return "(" + describe_place(statement.span) + ")";
}

std::string rule_of(const Citation& statement) {
  return (statement.label.empty() ? "" : "[" + statement.label + "] ") + statement.text + "  (" +
         (statement.span.file ? describe_place(statement.span) : "generated") + ")";
}

std::string rule_of(const TraceEvent& event) {
  return event.kind == EventKind::Builtin || event.kind == EventKind::Reuse ? short_rule_of(event)
                                                                            : rule_of(event.statement);
}

std::string strategies_of(const TraceEvent& event) {
  std::string text(event.has_more_strategies ? ellipsis : "");
  for (const StrategyPlace& place : event.strategies) {
    absl::StrAppend(&text, text.empty() ? "" : " > ", place.name, " (");
    for (std::size_t index = 0; index < place.strategy.size(); ++index) {
      const bool is_here = index == place.index;
      absl::StrAppend(&text, index == 0 ? "" : " ", is_here ? "[" : "", place.strategy[index],
                      is_here ? "]" : "");
    }
    text += ")";
  }
  return text;
}

std::string origin_of(const Span& origin) {
  std::string text = on_one_line(origin.file->text().substr(origin.begin, origin.end - origin.begin));
  if (text.size() > longest_origin) {
    std::size_t kept = longest_origin - 1;
    while (is_continuation_byte(text[kept])) --kept;
    text.replace(kept, std::string::npos, ellipsis);
  }
  const Position at = origin.file->position_of(origin.begin);
  const std::string file = std::filesystem::path(origin.file->name()).filename();
  return absl::StrCat(text, " ", file == "<expression>" ? "" : file + ":", at.line, ":", at.column);
}

std::string verdict_of(const TraceEvent& event) {
  return (event.kind == EventKind::Holds ? "holds" : "fails") + (event.note.empty() ? "" : ": " + event.note);
}

std::vector<std::string> lines_of(const StuckCall& stuck) {
  std::vector<std::string> lines = {"stuck at " + stuck.term.bracketed()};
  for (const std::string& note : stuck.notes) lines.push_back("  " + note);
  for (const BlockedEquation& equation : stuck.equations) {
    lines.push_back("  " + rule_of(equation.statement));
    for (const Obstacle& obstacle : equation.obstacles) {
      lines.push_back("    " + obstacle.reason);
      if (!obstacle.cause.empty()) lines.push_back("    " + obstacle.cause);
    }
  }
  if (stuck.other_equations > 0) lines.push_back("  and " + count_of(stuck.other_equations, "more equation"));
  return lines;
}

}  // namespace lazuli
