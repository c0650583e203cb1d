#include "cli/lint_command.h"

#include <unistd.h>

#include <iostream>

#include "engine/modules/fault.h"
#include "engine/source/read_source.h"
#include "strategies/lint/files.h"

namespace lazuli {

EmbeddedFiles ocl_spec_files();

namespace {

constexpr std::size_t names_listed = 5;

// A file that extends OCL imports it without loading it.
void define_ocl(Library& library, Diagnostics& diagnostics) {
  const EmbeddedFiles bundle = ocl_spec_files();
  for (const EmbeddedFile& file : bundle) {
    if (file.path != "ocl-spec/lazy.maude") continue;
    library.define_all(std::make_shared<const SourceFile>(std::string(file.path), std::string(file.text)),
                       diagnostics, bundle);
  }
}

void print_omissions(const std::string& reason, const std::vector<lint::Omission>& omissions, bool verbose) {
  Diagnostic note{Severity::Note, {}, "not analysed: " + reason + ":"};
  for (std::size_t index = 0; index < omissions.size(); ++index) {
    const lint::Omission& omission = omissions[index];
    if (verbose) {
      note.notes.push_back(describe_place(omission.span) + ": " + omission.name);
    } else if (index < names_listed) {
      note.message += (index == 0 ? " " : ", ") + quote(omission.name);
    }
  }
  if (!verbose && omissions.size() > names_listed)
    note.message +=
        " and " + std::to_string(omissions.size() - names_listed) + " more (--verbose lists them)";
  std::cout << render(note, wants_colour(STDOUT_FILENO));
}

}  // namespace

ExitStatus run_lint(const LintOptions& options) {
  Diagnostics diagnostics;
  std::vector<SourcePtr> files;
  for (const std::string& path : options.files) {
    if (SourcePtr file = read_source(path, diagnostics)) files.push_back(std::move(file));
  }
  Library library;
  define_ocl(library, diagnostics);
  const lint::Report report = lint::examine_files(files, library, diagnostics);
  print_diagnostics(diagnostics);
  if (files.empty()) return ExitStatus::BadInput;

  std::vector<lint::Finding> findings = report.findings();
  for (lint::Finding& finding : findings) {
    finding.diagnostic.message += " [" + finding.check + "]";
    std::cout << render(finding.diagnostic, wants_colour(STDOUT_FILENO));
  }
  for (const auto& [reason, omissions] : report.omissions())
    print_omissions(reason, omissions, options.verbose);
  std::cout << (findings.empty() ? "No fault" : count_of(findings.size(), "fault")) << " found in "
            << count_of(report.equation_count(), "equation") << ".\n";
  if (diagnostics.error_count() > 0) return ExitStatus::BadInput;
  return findings.empty() ? ExitStatus::Done : ExitStatus::Violation;
}

}  // namespace lazuli
