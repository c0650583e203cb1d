#include "engine/modules/operator_attributes.h"

#include <absl/strings/str_join.h>

#include <algorithm>

#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"
#include "engine/syntax/operator_name.h"

namespace lazuli {
namespace {

constexpr std::string_view operator_attribute_words[] = {
    "assoc", "associative", "comm",    "commutative", "idem",   "idempotent", "iter",     "iterated",
    "id:",   "identity:",   "left",    "right",       "memo",   "strat",      "strategy", "frozen",
    "ctor",  "constructor", "prec",    "precedence",  "gather", "format",     "ditto",    "metadata",
    "poly",  "polymorphic", "special", "config",      "object", "msg",        "message",  "latex"};

constexpr int max_precedence = 127;

class AttributeReader {
 public:
  AttributeReader(Cursor& cursor, const SortOrder& sorts, WrittenOperator& written, Diagnostics& diagnostics)
      : cursor_(cursor),
        sorts_(sorts),
        written_(written),
        declaration_(written.declaration),
        attributes_(written.declaration.attributes),
        diagnostics_(diagnostics),
        arity_(static_cast<int>(declaration_.name.domain.size())) {}

  void read_all() {
    const Span start = cursor_.span();
    cursor_.expect("[");
    while (!cursor_.at_end() && !at_close()) {
      const std::size_t before = cursor_.rest().tokens.size();
      if (attempt(diagnostics_, [&] { read_one(); })) continue;
      if (cursor_.rest().tokens.size() == before) cursor_.take(1);
      while (!cursor_.at_end() && !at_close() && !is_operator_attribute(cursor_.peek())) cursor_.take(1);
    }
    attempt(diagnostics_, [&] { cursor_.expect("]"); });
    reconcile(cursor_.span_from(start));
  }

 private:
  bool at_close() const { return cursor_.peek() == "]"; }
  bool accept(std::string_view word, std::string_view long_form) {
    return cursor_.accept(word) || cursor_.accept(long_form);
  }

  void read_one() {
    start_ = cursor_.span();
    if (read_axiom() || read_syntax_attribute(cursor_, attributes_)) return;
    if (accept("ctor", "constructor")) {
      declaration_.constructor = true;
    } else if (cursor_.accept("memo")) {
      attributes_.memo = true;
    } else if (cursor_.accept("ditto")) {
      declaration_.ditto = true;
    } else if (accept("strat", "strategy")) {
      attributes_.strategy = read_positions("strat", 0);
    } else if (cursor_.accept("frozen")) {
      read_frozen();
    } else if (accept("poly", "polymorphic")) {
      read_polymorphic();
    } else if (cursor_.accept("metadata")) {
      declaration_.metadata = cursor_.string_literal();
      if (declaration_.metadata.starts_with("builtin "))
        attributes_.builtin = declaration_.metadata.substr(8);
    } else if (cursor_.accept("latex")) {
      skip_group();
    } else if (cursor_.accept("special")) {
      skip_group();
      fail(start_,
           "'special' binds an operator to Maude's own code, which Lazuli does not have; import the "
           "prelude's module instead");
    } else if (!(cursor_.accept("config") || cursor_.accept("object") || accept("msg", "message"))) {
      reject();
    }
  }

  [[noreturn]] void reject() const {
    const std::string_view word = cursor_.peek();
    if (word == ",") fail(start_, "attributes are separated by spaces; remove the comma");
    if (word == "id" || word.starts_with("id:"))
      fail(start_, "an identity is written 'id: TERM', with a space after the colon only");
    fail(start_, "unknown operator attribute " + quote(word) +
                     suggestion(word, keywords::all_of({operator_attribute_words})));
  }

  bool read_axiom() {
    if (accept("assoc", "associative")) {
      require(2, {0, 1, 2});
      attributes_.associative = true;
    } else if (accept("comm", "commutative")) {
      require(2, {0, 1});
      attributes_.commutative = true;
    } else if (accept("idem", "idempotent")) {
      require(2, {0, 1, 2});
      attributes_.idempotent = true;
    } else if (accept("iter", "iterated")) {
      require(1, {0, 1});
      attributes_.iterated = true;
    } else if (at_identity(0)) {
      read_identity();
    } else {
      return false;
    }
    return true;
  }

  bool at_identity(std::size_t ahead) const {
    if (cursor_.peek(ahead) == "left" || cursor_.peek(ahead) == "right") ++ahead;
    return cursor_.peek(ahead) == "id:" || cursor_.peek(ahead) == "identity:";
  }

  void read_identity() {
    const bool only_left = cursor_.accept("left");
    const bool only_right = !only_left && cursor_.accept("right");
    cursor_.take(1);
    start_ = cursor_.span_from(start_);
    const Phrase identity = cursor_.take(identity_length());
    if (identity.tokens.empty()) cursor_.expected("the identity element");
    // A left identity vanishes and leaves the right argument as the result.
    if (!only_right) require(2, {1, 2});
    if (!only_left) require(2, {0, 2});
    if (attributes_.has_identity() && text_of(identity.tokens) != text_of(written_.identity.tokens)) {
      fail(span_of(identity), "an operator can have only one identity");
    }
    written_.identity = identity;
    attributes_.left_identity |= !only_right;
    attributes_.right_identity |= !only_left;
  }

  std::size_t identity_length() const {
    const std::span<const Token> tokens = cursor_.rest().tokens;
    int depth = 0;
    for (std::size_t index = 0; index < tokens.size(); ++index) {
      const std::string_view word = tokens[index].text;
      const bool is_attribute =
          word == "left" || word == "right" ? at_identity(index) : is_operator_attribute(word);
      if (word == "]" && index + 1 == tokens.size()) return index;
      if (depth == 0 && index > 0 && is_attribute) return index;
      depth += nesting_change(tokens[index]);
    }
    return tokens.size();
  }

  // The result is the position after the arguments.
  SortName& position(int index) {
    return index == arity_ ? declaration_.name.range : declaration_.name.domain[index];
  }

  void require(int arity, std::initializer_list<int> of_one_kind) {
    const std::string attribute = quote(start_.file->text().substr(start_.begin, start_.end - start_.begin));
    if (arity_ != arity) {
      fail(start_, attribute + " needs an operator with " + count_of(arity, "argument") +
                       ", but this one has " + std::to_string(arity_));
    }
    const std::string& first = position(*of_one_kind.begin()).name;
    for (const int index : of_one_kind) {
      const std::string& other = position(index).name;
      if (first == other) continue;
      if (first.empty() || other.empty() || kind_named(sorts_, first) != kind_named(sorts_, other)) {
        fail(start_, attribute + " needs " + quote(first) + " and " + quote(other) +
                         " to be of one kind; connect them with a 'subsort'");
      }
    }
  }

  std::vector<int> read_positions(const std::string& attribute, int least) {
    std::vector<int> positions;
    cursor_.expect("(");
    do {
      const Span span = cursor_.span();
      const int index =
          cursor_.number(positions.empty() ? "an argument's number" : "an argument's number or ')'");
      if (index < least || index > arity_) {
        fail(span, quote(attribute) + " index " + std::to_string(index) +
                       " is out of range: the operator has " + count_of(arity_, "argument") +
                       ", so use numbers from " + std::to_string(least) + " to " + std::to_string(arity_));
      }
      positions.push_back(index);
    } while (!cursor_.accept(")"));
    return positions;
  }

  void read_frozen() {
    attributes_.frozen.clear();
    if (cursor_.peek() == "(") {
      attributes_.frozen = read_positions("frozen", 1);
      return;
    }
    for (int index = 1; index <= arity_; ++index) attributes_.frozen.push_back(index);
  }

  void read_polymorphic() {
    for (const int index : read_positions("poly", 0)) position(index == 0 ? arity_ : index - 1) = {};
  }

  void skip_group() {
    if (cursor_.peek() != "(") cursor_.expected("'('");
    cursor_.take(std::min(cursor_.distance_to(")") + 1, cursor_.rest().tokens.size()));
  }

  void reconcile(const Span& bracket) {
    for (int index = 0; index <= arity_; ++index) declaration_.polymorphic |= position(index).name.empty();
    if (attributes_.commutative && attributes_.has_identity())
      attributes_.left_identity = attributes_.right_identity = true;
    if (attributes_.associative && attributes_.idempotent) {
      diagnostics_.warning(bracket,
                           "'idem' has no effect together with 'assoc', as in Maude; write an equation such "
                           "as 'eq X ; X = X .'");
      attributes_.idempotent = false;
    }
    if (declaration_.polymorphic && attributes_.has_identity()) {
      diagnostics_.error(bracket, "a polymorphic operator cannot have an identity");
      attributes_.left_identity = attributes_.right_identity = false;
    }
    if (declaration_.ditto && !describe_semantics(attributes_).empty()) {
      diagnostics_.warning(bracket,
                           "'ditto' repeats an earlier declaration's attributes, so only 'ctor' and "
                           "'metadata' count beside it");
      attributes_ = {};
    }
  }

  Cursor& cursor_;
  const SortOrder& sorts_;
  WrittenOperator& written_;
  OperatorDeclaration& declaration_;
  Attributes& attributes_;
  Diagnostics& diagnostics_;
  int arity_;
  Span start_;  // Of the attribute being read.
};

std::vector<std::string> read_words(Cursor& cursor, const std::string& what,
                                    bool (*is_valid)(std::string_view)) {
  std::vector<std::string> words;
  cursor.expect("(");
  do {
    if (!is_valid(cursor.peek())) cursor.expected(what);
    words.push_back(cursor.name(what));
  } while (!cursor.accept(")"));
  return words;
}

bool is_gathering(std::string_view word) { return word.find_first_not_of("eE&") == std::string_view::npos; }
bool is_format(std::string_view word) {
  return word.find_first_not_of("d+-sitnrgybmcwpRGYBMCWPufxho!?") == std::string_view::npos;
}

}  // namespace

bool is_operator_attribute(std::string_view word) { return keywords::has(operator_attribute_words, word); }

void read_operator_attributes(Cursor& cursor, const SortOrder& sorts, WrittenOperator& written,
                              Diagnostics& diagnostics) {
  AttributeReader(cursor, sorts, written, diagnostics).read_all();
}

bool read_syntax_attribute(Cursor& cursor, Attributes& attributes) {
  if (cursor.accept("prec") || cursor.accept("precedence")) {
    const Span span = cursor.span();
    const int precedence = cursor.number("a precedence, from 0 to 127");
    if (precedence > max_precedence) fail(span, "a precedence is at most 127");
    attributes.precedence = precedence;
  } else if (cursor.accept("gather")) {
    attributes.gather = absl::StrJoin(read_words(cursor, "'e', 'E' or '&'", is_gathering), "");
  } else if (cursor.accept("format")) {
    attributes.format = read_words(cursor, "a format word, such as 'd', 's' or 'n++i'", is_format);
  } else {
    return false;
  }
  return true;
}

void drop_unfit_syntax(OperatorDeclaration& declaration, Diagnostics& diagnostics) {
  Attributes& attributes = declaration.attributes;
  const OperatorName& name = declaration.name;
  if (!attributes.gather.empty() && attributes.gather.size() != name.domain.size()) {
    diagnostics.error(declaration.span, "'gather' needs one letter for each argument, and " +
                                            quote(name.name) + " has " +
                                            count_of(name.domain.size(), "argument"));
    attributes.gather.clear();
  }
  if (attributes.format.empty()) return;
  const std::size_t places = mixfix_tokens(name.name).size() + 1;
  if (attributes.format.size() != places) {
    diagnostics.warning(declaration.span, "'format' is ignored: " + quote(name.name) + " needs " +
                                              count_of(places, "word") +
                                              ", one before each token and one at the end");
    attributes.format.clear();
  }
}

std::string describe_semantics(const Attributes& attributes) {
  std::string text;
  if (attributes.associative) text += " assoc";
  if (attributes.commutative) text += " comm";
  if (attributes.iterated) text += " iter";
  if (attributes.idempotent) text += " idem";
  if (attributes.has_identity()) {
    text += !attributes.right_identity ? " left id:" : !attributes.left_identity ? " right id:" : " id:";
  }
  if (!attributes.strategy.empty()) {
    text += " strat (" + absl::StrJoin(attributes.strategy, " ") +
            (attributes.strategy.back() == 0 ? ")" : " 0)");
  }
  if (attributes.memo) text += " memo";
  return text.empty() ? text : text.substr(1);
}

}  // namespace lazuli
