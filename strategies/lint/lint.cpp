#include "strategies/lint/lint.h"

#include <algorithm>

#include "strategies/lint/checks.h"

namespace lazuli::lint {
namespace {

// A file that is loaded twice is two objects, so files are told apart by name.
std::pair<std::string_view, std::uint32_t> place_of(const Span& span) {
  return {span.file->name(), span.begin};
}

}  // namespace

void Report::add(Finding finding) {
  const auto repeats = [&](const Finding& other) {
    return other.check == finding.check &&
           place_of(other.diagnostic.span) == place_of(finding.diagnostic.span);
  };
  if (std::ranges::none_of(findings_, repeats)) findings_.push_back(std::move(finding));
}

void Report::omit(const std::string& reason, Omission omission) {
  std::vector<Omission>& known = omissions_[reason];
  const auto repeats = [&](const Omission& other) { return place_of(other.span) == place_of(omission.span); };
  if (std::ranges::none_of(known, repeats)) known.push_back(std::move(omission));
}

std::vector<Finding> Report::findings() const {
  std::vector<Finding> sorted = findings_;
  std::ranges::stable_sort(sorted, {},
                           [](const Finding& finding) { return place_of(finding.diagnostic.span); });
  return sorted;
}

void examine(const std::shared_ptr<const Module>& module, const std::set<SourcePtr>& own_files,
             Report& report) {
  Examination examination(module, own_files, report);
  for (const auto& statement : module->statements) {
    if (statement->executable && !statement->is_membership() && own_files.contains(statement->span.file))
      report.count_equation(statement->span);
  }
  check_recursion(examination);
  for (const SymbolId symbol : examination.definitions.own_operators()) {
    if (examination.definitions.has_huge_pattern(symbol)) {
      examination.omit("anything, where a pattern is too large", symbol);
      continue;
    }
    check_lazy_patterns(examination, symbol);
    check_cases(examination, symbol);
    check_overlaps(examination, check_reach(examination, symbol));
  }
}

}  // namespace lazuli::lint
