#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "engine/signature/module.h"
#include "engine/source/diagnostic.h"

namespace lazuli::lint {

struct Finding {
  std::string check;  // As in "missing-case".
  Diagnostic diagnostic;
};

// A question about an operator that was left open.
struct Omission {
  std::string name;
  Span span;
};

// What was found in some modules. What two of them share stands in it once.
class Report {
 public:
  void add(Finding finding);
  void omit(const std::string& reason, Omission omission);
  void count_equation(const Span& span) { equations_.emplace(span.file->name(), span.begin); }

  // In the order of their places.
  std::vector<Finding> findings() const;
  const std::map<std::string, std::vector<Omission>>& omissions() const { return omissions_; }
  std::size_t equation_count() const { return equations_.size(); }

 private:
  std::vector<Finding> findings_;
  std::map<std::string, std::vector<Omission>> omissions_;  // By their reasons.
  std::set<std::pair<std::string, std::uint32_t>> equations_;
};

// Examines those equations and operators of a module that stand in the given files.
void examine(const std::shared_ptr<const Module>& module, const std::set<SourcePtr>& own_files,
             Report& report);

}  // namespace lazuli::lint
