#include "engine/modules/renaming.h"

#include <algorithm>

#include "engine/modules/layout.h"
#include "engine/modules/operator_attributes.h"
#include "engine/modules/signature_builder.h"
#include "engine/modules/translation.h"

namespace lazuli {
namespace {

bool starts_mapping(std::string_view word) { return word == "sort" || word == "op" || word == "label"; }

class RenamingReader {
 public:
  RenamingReader(const Presentation& module, Diagnostics& diagnostics)
      : module_(module), diagnostics_(diagnostics), sorts_(sort_order_of(module.blocks)) {
    translation_.source = sorts_;
    protect_parameters();
  }

  Translation read(Cursor& cursor) && {
    cursor.expect("(");
    do {
      if (cursor.accept("sort")) {
        read_sort(cursor);
      } else if (cursor.accept("op")) {
        read_operator(cursor);
      } else if (cursor.accept("label")) {
        const std::string from = cursor.name("a label");
        cursor.expect("to");
        translation_.labels.emplace(from, cursor.name("a label"));
      } else {
        cursor.expected("'sort', 'op' or 'label'");
      }
    } while (cursor.accept(","));
    if (!cursor.accept(")")) cursor.expected("',' or ')'");
    return std::move(translation_);
  }

 private:
  // What a parameter brings belongs to whatever instantiates it.
  void protect_parameters() {
    for (const auto& block : module_.blocks) {
      if (block->parameter.empty()) continue;
      for (const std::string& sort : block->sorts) translation_.sorts[sort] = sort;
      for (const OperatorDeclaration& declaration : block->operators) {
        if (declaration.polymorphic) continue;
        translation_.operators[declaration.name.name].push_back({profile_of(declaration.name, sorts_)});
      }
    }
  }

  void read_sort(Cursor& cursor) {
    const Span start = cursor.span();
    const std::string from = read_sort_name(cursor);
    const Span span = cursor.span_from(start);
    cursor.expect("to");
    const bool is_first = translation_.sorts.emplace(from, read_sort_name(cursor)).second;
    if (!is_first) {
      diagnostics_.warning(
          span, quote(from) + " belongs to a parameter or is renamed already, so this has no effect");
    } else if (!sorts_.find(from)) {
      std::vector<std::string> names;
      for (const auto& block : module_.blocks)
        names.insert(names.end(), block->sorts.begin(), block->sorts.end());
      diagnostics_.warning(
          span, quote(module_.name) + " has no sort " + quote(from) + " to rename" + suggestion(from, names));
    }
  }

  void read_operator(Cursor& cursor) {
    const Phrase from = cursor.take(std::min(cursor.distance_to("to", 1), cursor.distance_to(":", 1)));
    if (cursor.at_end()) fail(cursor.span(), "expected 'op NAME to NAME'");
    OperatorName name{read_operator_name(from)};
    OperatorRule rule{.new_syntax = Attributes{}};
    if (cursor.accept(":")) {
      read_arity(cursor, sorts_, name);
      rule.profile = profile_of(name, sorts_);
    }
    cursor.expect("to");
    const Phrase to = cursor.take(length_of_new_name(cursor));
    if (to.tokens.empty()) cursor.expected("the operator's new name");
    rule.new_name = read_operator_name(to);
    if (cursor.accept("[")) {
      while (!cursor.accept("]")) {
        if (!read_syntax_attribute(cursor, *rule.new_syntax))
          cursor.expected("'prec', 'gather', 'format' or ']'");
      }
    }
    check(name.name, rule, span_of(from), span_of(to));
    translation_.operators[name.name].push_back(std::move(rule));
  }

  // A name may contain commas and brackets, so it ends only where the next thing visibly starts.
  static std::size_t length_of_new_name(const Cursor& cursor) {
    int depth = 0;
    std::size_t length = 0;
    for (const Token& token : cursor.rest().tokens) {
      depth += nesting_change(token);
      const std::string_view next = cursor.peek(length + 1);
      const bool ends =
          (token.text == "," && starts_mapping(next)) || (token.text == "[" && is_operator_attribute(next));
      if (depth < 0 || (depth == 0 && length > 0 && ends)) break;
      ++length;
    }
    return length;
  }

  void check(const std::string& name, OperatorRule& rule, const Span& from, const Span& to) {
    std::vector<std::string> names;
    bool is_used = false;
    for (const auto& block : module_.blocks) {
      for (const OperatorDeclaration& declaration : block->operators) {
        if (names_literals(declaration)) continue;
        if (declaration.name.name != name) {
          names.push_back(declaration.name.name);
        } else if (!rule.profile ||
                   (!declaration.polymorphic && profile_of(declaration.name, sorts_) == rule.profile)) {
          check_fit(declaration, rule, to);
          is_used = true;
        }
      }
    }
    if (is_used) return;
    diagnostics_.warning(from, quote(module_.name) + " has no operator " + quote(name) +
                                   (rule.profile ? " on these sorts" : "") + " to rename" +
                                   suggestion(name, names));
  }

  void check_fit(const OperatorDeclaration& declaration, OperatorRule& rule, const Span& span) {
    OperatorDeclaration renamed{declaration.name, rule.new_syntax.value_or(Attributes{})};
    renamed.name.name = rule.new_name;
    renamed.span = span;
    check_underscores(renamed.name, span);
    drop_unfit_syntax(renamed, diagnostics_);
    rule.new_syntax = renamed.attributes;
  }

  const Presentation& module_;
  Diagnostics& diagnostics_;
  SortOrder sorts_;
  Translation translation_;
};

}  // namespace

Presentation rename(const Presentation& module, Cursor& cursor, Diagnostics& diagnostics) {
  const std::span<const Token> tokens = cursor.rest().tokens;
  const Translation translation = RenamingReader(module, diagnostics).read(cursor);
  const std::string text = text_of(tokens.first(tokens.size() - cursor.rest().tokens.size()));
  Blocks blocks;
  for (const auto& block : module.blocks) {
    blocks.push_back(block->parameter.empty() ? translation.translate(block) : block);
  }
  Presentation result{module.name + " * " + text, module.is_theory, module.parameters};
  append_new(result.blocks, blocks);
  return result;
}

}  // namespace lazuli
