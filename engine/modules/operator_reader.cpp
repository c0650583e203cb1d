#include "engine/modules/operator_reader.h"

#include <algorithm>

#include "engine/modules/operator_attributes.h"
#include "engine/syntax/operator_name.h"

namespace lazuli {
namespace {

// A name may contain colons, so the one that counts is the last before the arrow.
std::size_t length_of_names(const Cursor& cursor) {
  std::size_t colon = cursor.distance_to(":", 1);
  if (colon == cursor.rest().tokens.size()) {
    for (const Token& token : cursor.rest().tokens) {
      if (token.text.size() > 1 && (token.text.ends_with(':') || token.text.starts_with(':'))) {
        fail(span_of(cursor.file(), token), quote(token.text) + " is one word; put spaces around the colon");
      }
    }
    fail(cursor.span(),
         "expected a name, ':', the arguments' sorts, '->' and a sort, as in 'op f : Nat -> Nat .'");
  }
  for (std::size_t index = colon + 1;; ++index) {
    const std::string_view text = cursor.peek(index);
    if (text.empty() || text == "->" || text == "~>") return colon;
    if (text == ":") colon = index;
  }
}

std::vector<Phrase> split_names(const Phrase& names, const Token& keyword) {
  if (keyword.text == "op") return {names};
  std::vector<Phrase> each;
  for (Cursor cursor(names, keyword); !cursor.at_end();) {
    const std::size_t length = cursor.peek() == "(" ? cursor.distance_to(")") + 1 : 1;
    each.push_back(cursor.take(std::min(length, cursor.rest().tokens.size())));
  }
  return each;
}

SortName read_position(Cursor& cursor, const SortOrder& sorts, bool may_be_universal) {
  if (may_be_universal && cursor.accept("Universal")) return {};
  return name_of(sorts, read_sort_or_kind(cursor, sorts));
}

void read_arity(Cursor& cursor, const SortOrder& sorts, OperatorName& name, bool may_be_universal) {
  while (cursor.peek() != "->" && cursor.peek() != "~>") {
    if (cursor.at_end() || (cursor.peek() == "[" && is_operator_attribute(cursor.peek(1)))) {
      fail(cursor.span(),
           "expected '->' and the result's sort; a constant is declared as in 'op c : -> Nat .'");
    }
    name.domain.push_back(read_position(cursor, sorts, may_be_universal));
    if (name.domain.size() > max_arity)
      fail(cursor.span(), "an operator can have at most " + count_of(max_arity, "argument"));
  }
  const bool partial = cursor.take(1).tokens.front().text == "~>";
  name.range = read_position(cursor, sorts, may_be_universal);
  if (!partial) return;
  for (SortName& sort : name.domain) sort.is_kind = true;
  name.range.is_kind = true;
}

}  // namespace

std::string read_operator_name(const Phrase& phrase) {
  std::span<const Token> tokens = phrase.tokens;
  if (tokens.size() > 2 && tokens.front().text == "(" &&
      Cursor(phrase, {}).distance_to(")") == tokens.size() - 1) {
    tokens = tokens.subspan(1, tokens.size() - 2);
  }
  return operator_name(tokens);
}

void read_arity(Cursor& cursor, const SortOrder& sorts, OperatorName& name) {
  read_arity(cursor, sorts, name, false);
}

void check_underscores(const OperatorName& name, const Span& span) {
  const auto underscores = static_cast<std::size_t>(count_underscores(name.name));
  if (name.name.empty()) fail(span, "an operator's name cannot be empty");
  if (underscores == 0 || underscores == name.domain.size()) return;
  fail(span, quote(name.name) + " has " + count_of(underscores, "underscore") + " but " +
                 count_of(name.domain.size(), "argument") +
                 "; each '_' is the place of one argument, so join words with '-'");
}

std::vector<WrittenOperator> read_operators(const Clause& clause, const SortOrder& sorts,
                                            Diagnostics& diagnostics) {
  Cursor cursor = clause.cursor();
  const Phrase names = cursor.take(length_of_names(cursor));
  cursor.expect(":");
  WrittenOperator shared;
  const auto says_poly = [](const Token& token) {
    return token.text == "poly" || token.text == "polymorphic";
  };
  read_arity(cursor, sorts, shared.declaration.name, std::ranges::any_of(cursor.rest().tokens, says_poly));
  if (cursor.peek() == "[") read_operator_attributes(cursor, sorts, shared, diagnostics);
  if (is_operator_attribute(cursor.peek()))
    fail(cursor.span(), "attributes go in square brackets, as in '[assoc comm]'");
  cursor.expect_end();

  std::vector<WrittenOperator> operators;
  for (const Phrase& name : split_names(names, clause.keyword)) {
    WrittenOperator written = shared;
    OperatorDeclaration& declaration = written.declaration;
    declaration.name.name = read_operator_name(name);
    declaration.span = span_of(name);
    if (!attempt(diagnostics, [&] { check_underscores(declaration.name, declaration.span); })) continue;
    drop_unfit_syntax(declaration, diagnostics);
    operators.push_back(std::move(written));
  }
  return operators;
}

}  // namespace lazuli
