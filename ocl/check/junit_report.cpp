// JUnit's XML, as CI servers read it: a test case for each invariant, and one for the structure.
#include "engine/source/utf8.h"
#include "ocl/check/report.h"

namespace lazuli::ocl {
namespace {

std::string escaped(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const char c = text[0];
    const std::string_view character = text.substr(0, utf8_sequence_length(text));
    if (std::string_view("<>&\"'\n\r\t").find(c) != std::string_view::npos) {
      out += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "&#" + std::to_string(c) + ";";
    } else if (character < " " || character == "\uFFFE" || character == "\uFFFF") {
      out += "\uFFFD";  // XML has no way to write these.
    } else {
      out += character;
    }
    text.remove_prefix(std::max<std::size_t>(character.size(), 1));
  }
  return out;
}

std::string located(const Subject& subject, const std::string& text) {
  return escaped(subject.file.empty() ? text
                                      : subject.file + ":" + std::to_string(subject.line) + ": " + text) +
         "\n";
}

struct TestCase {
  std::string group;
  std::string name;
  Span span;
  std::string failure;  // A summary; empty if there is none.
  std::string details;  // Already escaped.
  const Diagnostic* error = nullptr;
};

TestCase test_of(const InvariantResult& invariant) {
  TestCase test = {invariant.name.substr(0, invariant.name.find("::")), invariant.name, invariant.span};
  if (invariant.error) test.error = &*invariant.error;
  if (invariant.violations.empty()) return test;
  test.failure = headline(invariant, invariant.violations.front());
  if (invariant.violations.size() > 1)
    test.failure += " (and " + std::to_string(invariant.violations.size() - 1) + " more)";
  for (const Violation& violation : invariant.violations) {
    test.details += located(violation.subject, headline(invariant, violation));
    for (const Reason& reason : violation.reasons) test.details += "  " + escaped(describe(reason)) + "\n";
  }
  return test;
}

TestCase test_of(const std::vector<StructureFault>& faults) {
  TestCase test = {"structure", "multiplicities and containment"};
  if (!faults.empty()) test.failure = faults.front().subject.name + ": " + faults.front().message;
  for (const StructureFault& fault : faults) {
    test.details += located(fault.subject, fault.subject.name + ": " + fault.message);
  }
  return test;
}

void write_test(const TestCase& test, std::ostream& out) {
  out << "    <testcase classname=\"" << escaped(test.group) << "\" name=\"" << escaped(test.name) << '"';
  if (test.span.file) {
    out << " file=\"" << escaped(test.span.file->name()) << "\" line=\""
        << test.span.file->position_of(test.span.begin).line << '"';
  }
  out << ">\n";
  if (!test.failure.empty()) {
    out << "      <failure type=\"violation\" message=\"" << escaped(test.failure) << "\">" << test.details
        << "</failure>\n";
  }
  if (test.error != nullptr) {
    out << "      <error message=\"" << escaped(test.error->message) << "\">" << escaped(render(*test.error))
        << "</error>\n";
  }
  out << "    </testcase>\n";
}

}  // namespace

void write_junit(const Report& report, std::ostream& out) {
  std::vector<TestCase> tests = {test_of(report.structure)};
  for (const InvariantResult& invariant : report.invariants) tests.push_back(test_of(invariant));
  for (const InvariantResult& condition : report.conditions) tests.push_back(test_of(condition));
  for (const Diagnostic& error : report.errors) {
    tests.push_back({.group = "input", .name = error.message, .span = error.span, .error = &error});
  }
  std::size_t failures = 0;
  for (const TestCase& test : tests) failures += test.failure.empty() ? 0 : 1;
  const std::string counts = "tests=\"" + std::to_string(tests.size()) + "\" failures=\"" +
                             std::to_string(failures) + "\" errors=\"" +
                             std::to_string(report.error_count()) + "\"";
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites " << counts << ">\n"
      << "  <testsuite name=\"lazuli check\" " << counts << ">\n";
  for (const TestCase& test : tests) write_test(test, out);
  out << "    <system-out>" << escaped(report.summary()) << "</system-out>\n  </testsuite>\n</testsuites>\n";
}

}  // namespace lazuli::ocl
