#include <absl/strings/str_format.h>

#include "ocl/check/report.h"
#include "ocl/model/text.h"

namespace lazuli::ocl {
namespace {

// A name or message must not start a line of its own, or speak to the terminal.
std::string printable(std::string_view text) {
  std::string shown;
  for (char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= ' ' && byte != 0x7F) {
      shown += c;
    } else {
      shown += c == '\n' ? "\\n" : c == '\t' ? "\\t" : absl::StrFormat("\\x%02X", byte);
    }
  }
  return shown;
}

void write_head(const Subject& subject, std::string_view label, const std::string& text, std::ostream& out,
                bool colour) {
  if (!subject.file.empty()) out << printable(subject.file) << ':' << subject.line << ": ";
  out << (colour ? "\033[1;31m" : "") << label << ':' << (colour ? "\033[0m " : " ") << printable(text)
      << '\n';
}

void write_violations(const InvariantResult& invariant, std::ostream& out, bool colour) {
  for (const Violation& violation : invariant.violations) {
    write_head(violation.subject, "violation", headline(invariant, violation), out, colour);
    for (const Reason& reason : violation.reasons) {
      const bool has_place =
          reason.span.file && (reason.kind == Reason::Kind::Part || reason.kind == Reason::Kind::Invalid);
      out << (has_place ? "  " + printable(place_of(reason.span)) + ": " : "    ")
          << printable(describe(reason)) << '\n';
    }
  }
}

}  // namespace

void write_text(const Report& report, std::ostream& out, bool colour) {
  for (const InvariantResult& condition : report.conditions) write_violations(condition, out, colour);
  for (const StructureFault& fault : report.structure) {
    write_head(fault.subject, fault.rule, fault.subject.name + ": " + fault.message, out, colour);
  }
  for (const InvariantResult& invariant : report.invariants) write_violations(invariant, out, colour);
  for (const InvariantResult& invariant : report.invariants) {
    if (invariant.error)
      out << "not checked" << (invariant.checked > 0 ? " in full: " : ": ") << printable(invariant.name)
          << '\n';
  }
  out << report.summary() << '\n';
}

void write_statistics(const Report& report, const Timing& timing, std::ostream& out) {
  out << absl::StrFormat("rewrites: %d, loading: %.1f ms, evaluation: %.1f ms\n", report.rewrites(),
                         timing.load_milliseconds, timing.check_milliseconds);
  for (const InvariantResult& invariant : report.invariants) {
    out << printable(invariant.name) << ": " << model::counted(invariant.effort.rewrites, "rewrite") << " on "
        << model::counted(invariant.checked, "object") << '\n';
    for (std::size_t i = 0; i < invariant.iterators.size(); ++i) {
      out << "  " << invariant.iterators[i].name << " at " << printable(place_of(invariant.iterators[i].span))
          << ": " << model::counted(invariant.effort.calls[i], "call") << '\n';
    }
  }
}

}  // namespace lazuli::ocl
