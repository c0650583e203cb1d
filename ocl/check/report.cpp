#include "ocl/check/report.h"

#include <algorithm>

#include "ocl/model/text.h"

namespace lazuli::ocl {

using model::counted;

Effort& Effort::operator+=(const Effort& other) {
  rewrites += other.rewrites;
  calls.resize(std::max(calls.size(), other.calls.size()));
  for (std::size_t i = 0; i < other.calls.size(); ++i) calls[i] += other.calls[i];
  return *this;
}

std::uint64_t Report::rewrites() const {
  std::uint64_t total = 0;
  for (const InvariantResult& invariant : invariants) total += invariant.effort.rewrites;
  return total;
}

std::size_t Report::invariants_checked() const {
  return std::ranges::count_if(invariants, [](const InvariantResult& each) { return !each.error; });
}

std::size_t Report::evaluations() const {
  std::size_t total = 0;
  for (const InvariantResult& invariant : invariants) total += invariant.checked;
  return total;
}

std::size_t Report::violations() const {
  std::size_t total = 0;
  for (const InvariantResult& invariant : invariants) total += invariant.violations.size();
  for (const InvariantResult& condition : conditions) total += condition.violations.size();
  return total;
}

std::size_t Report::error_count() const { return invariants.size() - invariants_checked() + errors.size(); }

bool Report::reached_limit() const {
  return structure_reached_limit || std::ranges::any_of(invariants, &InvariantResult::reached_limit);
}

std::string Report::summary() const {
  std::string text =
      "Checked " + counted(invariants_checked(), "invariant") + " on " + counted(objects, "object");
  if (shard.count > 1) text += " of shard " + std::to_string(shard.index) + "/" + std::to_string(shard.count);
  text += " (" + counted(evaluations(), "evaluation") + ")";
  if (!conditions.empty()) text += " and " + counted(conditions.size(), "pre- or postcondition");
  text += ": " + counted(violations(), "violation") + ", " + counted(structure.size(), "structural fault");
  if (error_count() > 0) text += ", " + counted(error_count(), "error");
  return text + ".";
}

std::string describe(const Reason& reason) {
  switch (reason.kind) {
    case Reason::Kind::Witness: return "for " + reason.expression + " = " + reason.value;
    case Reason::Kind::Invalid:
      return reason.expression.empty() ? "invalid: " + reason.value
                                       : "`" + reason.expression + "` is invalid: " + reason.value;
    default: return "`" + reason.expression + "` is " + reason.value;
  }
}

std::string headline(const InvariantResult& invariant, const Violation& violation) {
  std::string text = violation.subject.name + " violates " + invariant.name;
  if (violation.value == Violation::Value::Null) text += ", which is null";
  if (violation.value == Violation::Value::Invalid) text += ", which is invalid";
  return violation.message.empty() ? text : text + ": " + violation.message;
}

void warn_of_conditions(const std::vector<InvariantResult>& conditions, Diagnostics& diagnostics) {
  for (const InvariantResult& condition : conditions) {
    if (condition.error) diagnostics.warning(condition.error->span, condition.error->message);
    for (const Violation& violation : condition.violations) {
      std::vector<std::string> notes = {"at " + violation.subject.file + ":" +
                                        std::to_string(violation.subject.line)};
      for (const Reason& reason : violation.reasons) notes.push_back(describe(reason));
      diagnostics.warning(condition.span, headline(condition, violation), std::move(notes));
    }
  }
}

std::string place_of(const Span& span) {
  if (!span.file) return "";
  const Position position = span.file->position_of(span.begin);
  return span.file->name() + ":" + std::to_string(position.line) + ":" + std::to_string(position.column);
}

std::string excerpt(const Span& span) {
  constexpr std::size_t longest = 160;
  std::string text;
  bool at_break = false;
  for (char c : model::text_of(span)) {
    if (text.size() >= longest && (c & 0xC0) != 0x80) return text + "...";
    if (c == '\n') {
      while (!text.empty() && model::is_space(text.back())) text.pop_back();
      at_break = true;
    } else if (!at_break || !model::is_space(c)) {
      if (std::exchange(at_break, false)) text += ' ';
      text += c == '\t' ? ' ' : c;
    }
  }
  return text;
}

}  // namespace lazuli::ocl
