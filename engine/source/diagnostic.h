#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/source/source_file.h"

namespace lazuli {

enum class Severity { Error, Warning, Note };

struct Diagnostic {
  Severity severity = Severity::Error;
  Span span;
  std::string message;             // What is wrong, and the likely mend.
  std::vector<std::string> notes;  // Further lines, such as the readings of an ambiguous term.
};

// Collects diagnostics in the order in which they arise.
class Diagnostics {
 public:
  void add(Diagnostic diagnostic) {
    error_count_ += diagnostic.severity == Severity::Error ? 1 : 0;
    pending_.push_back(std::move(diagnostic));
  }
  void error(Span span, std::string message, std::vector<std::string> notes = {}) {
    add({Severity::Error, std::move(span), std::move(message), std::move(notes)});
  }
  void warning(Span span, std::string message, std::vector<std::string> notes = {}) {
    add({Severity::Warning, std::move(span), std::move(message), std::move(notes)});
  }

  // Counts the errors that were taken too.
  int error_count() const { return error_count_; }
  std::vector<Diagnostic> take() { return std::exchange(pending_, {}); }

 private:
  std::vector<Diagnostic> pending_;
  int error_count_ = 0;
};

// "file:line:column: error: message", the source line, a caret and the notes; ends with a newline.
std::string render(const Diagnostic& diagnostic, bool colour = false);

// The candidate that `name` is most likely a misspelling of, or "" when none is close.
std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace lazuli
