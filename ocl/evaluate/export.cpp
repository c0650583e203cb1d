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
  if (symbol.attributes.iterated) attributes.emplace_back("iter");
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

std::string equations_from(const Module& module, std::size_t first) {
  Printer printer(module.signature);
  std::string text;
  for (std::size_t i = first; i < module.statements.size(); ++i)
    text += "  " + printer.to_string(*module.statements[i]) + "\n";
  return text;
}

bool is_lazy_let(const Symbol& symbol) {
  const std::vector<int>& strategy = symbol.attributes.strategy;
  return symbol.name.starts_with("let#") && !strategy.empty() &&
         std::ranges::count(strategy, symbol.arity()) == 0;
}

Expression sharing_lets(const Signature& signature, const Expression& expression, SymbolId shared) {
  Expression result;
  std::vector<Expression::Index> images;
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    const SymbolId symbol = expression.symbol(node);
    if (!expression.is_application(node)) {
      images.push_back(expression.is_variable(node)
                           ? result.add_variable(expression.text(node), expression.variable_sort(node))
                           : result.add_literal(symbol, expression.text(node)));
      continue;
    }
    std::vector<Expression::Index> arguments;
    for (const Expression::Index argument : expression.arguments(node)) arguments.push_back(images[argument]);
    if (is_lazy_let(signature.symbol(symbol)))
      arguments.back() = result.add_application(shared, {&arguments.back(), 1});
    images.push_back(result.add_application(symbol, arguments));
  }
  return result;
}

// Maude copies a lazy argument for each use, which a recursion makes exponential. Only under an `iter`
// operator does it reduce one in place, so the value of a `let` passes through such an identity function.
Module with_shared_lets(Module module, std::size_t first_statement) {
  const SortId value = module.signature.sorts().find("Value").value_or(no_sort);
  const SymbolId shared =
      module.signature.declare("shared#", {{value}, value}, {.iterated = true, .strategy = {0, 1, 0}});
  for (auto& statement : std::span(module.statements).subspan(first_statement)) {
    Statement changed = *statement;
    changed.right = sharing_lets(module.signature, changed.right, shared);
    statement = std::make_shared<Statement>(std::move(changed));
  }
  Statement identity{.label = "shared", .otherwise = true};
  const Expression::Index argument = identity.left.add_variable("X", value);
  identity.left.add_application(shared, {&argument, 1});
  identity.right.add_variable("X", value);
  module.statements.push_back(std::make_shared<Statement>(std::move(identity)));
  return module;
}

}  // namespace

std::string equations_beyond(const Module& base, const Program& program) {
  return equations_from(program.module(), base.statements.size());
}

std::string maude_file(const Specification& specification, const Program& program, const Query& query,
                       std::optional<std::size_t> take, const MaudeData& data) {
  std::string text;
  for (const SourcePtr& file : specification.sources)
    text += without_replaced(file, specification.replaced) + "\n";
  const Module& library = *specification.module;
  const Module module = with_shared_lets(program.module(), library.statements.size());
  const Signature& signature = module.signature;
  text += "fmod OCL-QUERY is\n  including " + library.name + " .\n";
  for (SymbolId id = library.signature.symbol_count(); id < signature.symbol_count(); ++id) {
    text += declaration_of(signature.symbol(id), signature.sorts());
  }
  std::string call = signature.symbol(query.symbol).name;
  if (!data.arguments.empty()) call += "(" + absl::StrJoin(data.arguments, ", ") + ")";
  return text + equations_from(module, library.statements.size()) + data.equations +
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
