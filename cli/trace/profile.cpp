#include "cli/trace/profile.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "cli/trace/wording.h"

namespace lazuli {

void write_profile(Rewriter& rewriter, std::ostream& out) {
  const Module& module = rewriter.store().module();
  std::vector<std::pair<std::uint64_t, std::string>> rows;
  std::uint64_t by_statements = 0;
  for (std::size_t number = 0; number < module.statements.size(); ++number) {
    const std::uint64_t count = rewriter.applications_of(number);
    if (count == 0) continue;
    by_statements += count;
    Citation statement = Citation::of(module.signature, *module.statements[number]);
    // The left side is enough to know it by.
    const std::size_t relation = statement.text.find(" = ");
    if (relation != std::string::npos) statement.text.replace(relation + 3, std::string::npos, ellipsis);
    rows.emplace_back(count, rule_of(statement));
  }
  const std::uint64_t total = std::max(rewriter.rewrites(), by_statements);
  if (total > by_statements) rows.emplace_back(total - by_statements, "built-ins");
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.first; });
  for (const auto& [count, text] : rows) {
    out << absl::StrFormat("%10d %5.1f%%  %s\n", count,
                           100.0 * static_cast<double>(count) / static_cast<double>(total), text);
  }
}

}  // namespace lazuli
