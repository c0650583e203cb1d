#include "ocl/evaluate/export.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <map>

#include "engine/syntax/printer.h"

namespace lazuli::ocl {
namespace {

std::string declaration_of(const Symbol& symbol, const SortOrder& sorts) {
  const Declaration& declaration = symbol.declarations[0];
  std::string text = "  op " + symbol.name + " :";
  for (const SortId sort : declaration.domain) text += " " + sorts.name(sort);
  text += " -> " + sorts.name(declaration.range);
  std::vector<std::string> attributes;
  if (declaration.constructor) attributes.emplace_back("ctor");
  if (symbol.attributes.memo) attributes.emplace_back("memo");
  if (!symbol.attributes.strategy.empty())
    attributes.push_back("strat (" + absl::StrJoin(symbol.attributes.strategy, " ") + ")");
  return text + (attributes.empty() ? "" : " [" + absl::StrJoin(attributes, " ") + "]") + " .\n";
}

std::string without_replaced(const SourcePtr& file, std::vector<Span> replaced) {
  std::string text(file->text());
  std::erase_if(replaced, [&](const Span& span) { return span.file != file; });
  std::ranges::sort(replaced, std::greater(), &Span::begin);
  for (const Span& span : replaced) {
    // The span may stop short of the full stop.
    const std::size_t end = text[span.end - 1] == '.' ? span.end : text.find('.', span.end) + 1;
    text.replace(span.begin, end - span.begin, "--- An extension replaces this equation.\n");
  }
  return text;
}

std::string_view comment_in(const SourceFile& file, int line) {
  std::string_view text = file.line(line);
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.starts_with("--- ") ? text.substr(4) : "";
}

std::string comment_above(const Span& span) {
  std::string comment;
  for (int line = span.file->position_of(span.begin).line - 1;
       line > 0 && !comment_in(*span.file, line).empty(); --line) {
    comment.insert(0, std::string(comment_in(*span.file, line)) + (comment.empty() ? "" : " "));
  }
  return comment;
}

std::string cell(const std::string& text) { return absl::StrReplaceAll(text, {{"|", "\\|"}}); }

std::string reference_of(const SourcePtr& file, const Specification& specification) {
  std::map<std::uint32_t, std::vector<OperationPtr>> by_offset;
  for (const OperationPtr& operation : specification.catalog.all()) {
    if (operation->span.file == file) by_offset[operation->span.begin].push_back(operation);
  }
  if (by_offset.empty()) return "";
  const std::string_view title = comment_in(*file, 1);
  std::string text = "\n## " + (title.empty() ? file->name() : std::string(title)) + "\n\nFrom `" +
                     file->name() + "`.\n\n| Operation | Operator | Meaning |\n|---|---|---|\n";
  for (const auto& [offset, operations] : by_offset) {
    const auto signature = [](std::string* out, const OperationPtr& each) {
      *out += "`" + cell(each->text) + "`";
    };
    text += "| " + absl::StrJoin(operations, "<br>", signature) + " | `" +
            specification.module->signature.symbol(operations[0]->symbol).name + "` | " +
            cell(comment_above(operations[0]->span)) + " |\n";
  }
  return text;
}

}  // namespace

std::string equations_beyond(const Module& base, const Program& program) {
  const Module& module = program.module();
  Printer printer(module.signature);
  std::string text;
  for (std::size_t i = base.statements.size(); i < module.statements.size(); ++i) {
    text += "  " + printer.to_string(*module.statements[i]) + "\n";
  }
  return text;
}

std::string maude_file(const Specification& specification, const Program& program, const Query& query,
                       std::optional<std::size_t> take, const MaudeData& data) {
  std::string text;
  for (const SourcePtr& file : specification.sources)
    text += without_replaced(file, specification.replaced) + "\n";
  const Module& library = *specification.module;
  const Signature& signature = program.module().signature;
  text += "fmod OCL-QUERY is\n  including " + library.name + " .\n";
  for (SymbolId id = library.signature.symbol_count(); id < signature.symbol_count(); ++id) {
    text += declaration_of(signature.symbol(id), signature.sorts());
  }
  std::string call = signature.symbol(query.symbol).name;
  if (!data.arguments.empty()) call += "(" + absl::StrJoin(data.arguments, ", ") + ")";
  return text + equations_beyond(library, program) + data.equations +
         "endfm\n\nreduce in OCL-QUERY : display(" + call + ", " +
         (take ? std::to_string(*take) : "unlimited") + ") .\n";
}

std::string library_reference(const Specification& specification) {
  std::string text =
      "# The OCL library\n\n"
      "`lazuli ocl --reference` writes this page from the signatures and comments in `ocl-spec/`.\n"
      "[OCL](ocl.md#signatures) explains the notation. `iterate`, `if`, `let` and the literals are syntax, "
      "and are not\n"
      "listed here.\n";
  for (const SourcePtr& file : specification.sources) text += reference_of(file, specification);
  return text;
}

}  // namespace lazuli::ocl
