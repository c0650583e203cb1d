#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/syntax/lexer.h"

namespace lazuli {

// One top-level part of a file, cut out but not yet understood.
struct Item {
  enum class Form { Definition, Command, Echo };

  Form form = Form::Command;
  SourcePtr file;
  Token keyword;              // Of an Echo, the whole comment.
  std::vector<Token> tokens;  // After the keyword; without a command's full stop, with a definition's end.

  Phrase phrase() const { return {file, tokens}; }
  Span span() const { return span_of(file, keyword); }
};

// Cuts a file into modules, views and commands, and finds its feet again after a mistake.
class Reader {
 public:
  Reader(SourcePtr file, Diagnostics& diagnostics);

  std::optional<Item> next();

  // Whether the text stops in the middle of an item, so that a prompt should ask for another line.
  static bool is_unfinished(const SourcePtr& file);

 private:
  std::optional<Item> read_item(Token first);
  void read_definition(Item& item);
  void close_unended_definition(Item& item);
  void read_command(Item& item);
  bool ends_command(const Item& item, const Token& token, int depth) const;
  void skip_unknown(const Token& first);
  void skip_parenthesised(const Token& first);

  Token next_token();
  Token peek(int ahead = 0) const;
  bool starts_definition(const Token& token) const;
  bool starts_item(const Token& token) const;
  void resume_at(const Token& token);

  SourcePtr file_;
  Diagnostics* diagnostics_;
  Lexer lexer_;
  std::deque<Item> ready_;
  bool unfinished_ = false;
};

}  // namespace lazuli
