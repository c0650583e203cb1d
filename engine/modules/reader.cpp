#include "engine/modules/reader.h"

#include "engine/modules/fault.h"
#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"

namespace lazuli {

Reader::Reader(SourcePtr file, Diagnostics& diagnostics)
    : file_(std::move(file)), diagnostics_(&diagnostics), lexer_(file_, diagnostics) {}

std::optional<Item> Reader::next() {
  while (ready_.empty()) {
    const Token first = lexer_.next();
    if (first.text.empty()) return std::nullopt;
    if (std::optional<Item> item = read_item(first)) ready_.push_back(std::move(*item));
  }
  Item item = std::move(ready_.front());
  ready_.pop_front();
  return item;
}

bool Reader::is_unfinished(const SourcePtr& file) {
  Diagnostics ignored;
  Reader reader(file, ignored);
  while (reader.next()) continue;
  return reader.unfinished_;
}

std::optional<Item> Reader::read_item(Token first) {
  if (is_echo_comment(first)) return Item{Item::Form::Echo, file_, first};
  if (first.text == "quit." || first.text == "q.") first.text.remove_suffix(1);
  Item item{Item::Form::Command, file_, first};
  if (keywords::has(keywords::definitions, first.text)) {
    read_definition(item);
  } else if (keywords::has(keywords::line_commands, first.text)) {
    item.tokens.push_back(lexer_.rest_of_line());
  } else if (keywords::has(keywords::bare_commands, first.text)) {
    lexer_.rest_of_line();
  } else if (keywords::starts_command(first.text)) {
    read_command(item);
  } else {
    first.text == "(" ? skip_parenthesised(first) : skip_unknown(first);
    return std::nullopt;
  }
  return item;
}

void Reader::read_definition(Item& item) {
  item.form = Item::Form::Definition;
  for (Token token = next_token(); !token.text.empty(); token = next_token()) {
    if (token.text.starts_with("end") && keywords::has(keywords::ends, token.text)) {
      const std::string_view expected = keywords::end_of(item.keyword.text);
      // Another language's end may be an operator's name, so it counts only where it stands alone.
      if (token.text != expected && !(starts_line(*file_, token) && ends_line(*file_, token))) {
        item.tokens.push_back(token);
        continue;
      }
      if (token.text != expected) {
        diagnostics_->error(span_of(file_, token), quote(item.keyword.text) + " ends with " +
                                                       quote(expected) + ", not " + quote(token.text));
      }
      item.tokens.push_back(token);
      return;
    }
    if (starts_definition(token)) {
      resume_at(token);
      close_unended_definition(item);
      return;
    }
    item.tokens.push_back(token);
  }
  unfinished_ = true;
  close_unended_definition(item);
}

// The definition is taken to end where the first command seems to start.
void Reader::close_unended_definition(Item& item) {
  std::vector<Token>& tokens = item.tokens;
  const std::string_view end = keywords::end_of(item.keyword.text);
  Span place = item.span();
  for (std::size_t index = 1; index < tokens.size(); ++index) {
    const Token token = tokens[index];
    const bool misspelt_end =
        token.text.starts_with("end") && !nearest_name(token.text, {std::string(end)}).empty();
    if (!tokens[index - 1].text.ends_with('.')) continue;
    if (!misspelt_end && !(keywords::starts_command(token.text) && starts_line(*file_, token))) continue;
    if (misspelt_end) place = span_of(file_, token);
    resume_at({token.text.substr(misspelt_end ? token.text.size() : 0)});
    tokens.resize(index);
  }
  const std::string name = tokens.empty() ? "" : " " + std::string(tokens.front().text);
  diagnostics_->error(place, quote(std::string(item.keyword.text) + name) + " is never closed; add " +
                                 quote(end) + " after its last declaration");
  const Token last = tokens.empty() ? item.keyword : tokens.back();
  tokens.push_back({last.text.substr(last.text.size())});
}

void Reader::read_command(Item& item) {
  int depth = 0;
  for (Token token = next_token();; token = next_token()) {
    if (token.text.empty() || starts_definition(token)) {
      report_missing_stop(file_, item.tokens.empty() ? item.keyword : item.tokens.back(), token.text,
                          *diagnostics_);
      token.text.empty() ? void(unfinished_ = true) : resume_at(token);
      return;
    }
    if (token.text.back() == '.' && ends_command(item, token, depth)) {
      if (token.text == ".") return;
      detach_stop(file_, token, *diagnostics_);
      item.tokens.push_back(token);
      return;
    }
    depth += nesting_change(token);
    item.tokens.push_back(token);
  }
}

// A full stop may be an operator, so in a term only the end of the line makes it the end of the command.
bool Reader::ends_command(const Item& item, const Token& token, int depth) const {
  if (token.text == "." && keywords::has(keywords::word_commands, item.keyword.text)) return true;
  if (!ends_line(*file_, token)) return false;
  if (depth <= 0) return true;
  const Token following = peek();
  if (following.text.empty()) return true;
  const bool at_margin = following.text.data()[-1] == '\n';
  return at_margin && starts_item(following);
}

void Reader::skip_unknown(const Token& first) {
  std::string message = "unknown command " + quote(first.text);
  if (keywords::starts_clause(first.text)) {
    message = quote(first.text) + " must stand inside a module, between 'fmod NAME is' and 'endfm'";
  } else if (keywords::has(keywords::ends, first.text)) {
    message = quote(first.text) + " has nothing to close";
  } else if (first.text == ".") {
    diagnostics_->warning(span_of(file_, first), "this full stop ends nothing; remove it");
    return;
  } else {
    message += suggestion(
        first.text,
        keywords::all_of({keywords::term_commands, keywords::word_commands, keywords::line_commands,
                          keywords::bare_commands, keywords::definitions}),
        "; to evaluate a term, write 'reduce TERM .'");
  }
  diagnostics_->error(span_of(file_, first), message);
  for (Token token = next_token(); !token.text.empty(); token = next_token()) {
    if (starts_item(token) && starts_line(*file_, token)) return resume_at(token);
  }
}

void Reader::skip_parenthesised(const Token& first) {
  diagnostics_->error(span_of(file_, first),
                      outside_the_language("Full Maude's modules and commands in parentheses are") +
                          "; remove the outer parentheses");
  for (int depth = 1; depth > 0;) {
    const Token token = next_token();
    if (token.text.empty()) return;
    depth += nesting_change(token);
  }
}

// An echoing comment inside an item is delivered before it.
Token Reader::next_token() {
  Token token = lexer_.next();
  for (; is_echo_comment(token); token = lexer_.next()) ready_.push_back({Item::Form::Echo, file_, token});
  return token;
}

Token Reader::peek(int ahead) const {
  Diagnostics ignored;
  Lexer lexer(file_, ignored, lexer_.offset());
  Token token = lexer.next();
  while (is_echo_comment(token) || ahead-- > 0) token = lexer.next();
  return token;
}

// The token has just been read.
bool Reader::starts_definition(const Token& token) const {
  if (token.text.size() < 2 || token.text.size() > 4) return false;
  if (!keywords::has(keywords::definitions, token.text) || !starts_line(*file_, token)) return false;
  const std::string_view after_name = peek(1).text;
  if (after_name == "{") return peek(3).text == "::";
  return after_name == (token.text == "view" ? "from" : "is");
}

bool Reader::starts_item(const Token& token) const {
  return keywords::has(keywords::definitions, token.text) || keywords::starts_command(token.text);
}

void Reader::resume_at(const Token& token) {
  const auto passed = [&](const Item& echo) { return echo.keyword.text.data() >= token.text.data(); };
  std::erase_if(ready_, passed);
  lexer_ = Lexer(file_, *diagnostics_, static_cast<std::uint32_t>(token.text.data() - file_->text().data()));
}

}  // namespace lazuli
