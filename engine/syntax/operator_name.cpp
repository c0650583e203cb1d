#include "engine/syntax/operator_name.h"

#include <algorithm>

namespace lazuli {
namespace {

bool stands_alone(char character) { return character == '_' || is_special_character(character); }
bool separates(char character) { return character == ' ' || character == '`'; }

}  // namespace

std::vector<std::string_view> mixfix_tokens(std::string_view name) {
  std::vector<std::string_view> tokens;
  while (!name.empty()) {
    std::size_t length = stands_alone(name[0]) ? 1 : 0;
    if (length == 0) {
      while (length < name.size() && !stands_alone(name[length]) && !separates(name[length])) {
        length += std::max<std::size_t>(string_literal_length(name.substr(length)), 1);
      }
    }
    if (length > 0) tokens.push_back(name.substr(0, length));
    name.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return tokens;
}

std::string operator_name(std::span<const Token> tokens) {
  std::string name;
  for (const Token& token : tokens) {
    for (const std::string_view piece : mixfix_tokens(token.text)) {
      if (!name.empty() && !stands_alone(name.back()) && !stands_alone(piece[0])) name += ' ';
      name += piece;
    }
  }
  return name;
}

int count_underscores(std::string_view name) {
  return static_cast<int>(std::ranges::count(mixfix_tokens(name), "_"));
}

std::string backquoted(std::string_view name) {
  std::string token;
  for (const std::string_view piece : mixfix_tokens(name)) {
    const bool second_word = !token.empty() && !stands_alone(token.back()) && !stands_alone(piece[0]);
    if (second_word || is_special_character(piece[0])) token += '`';
    token += piece;
  }
  return token;
}

}  // namespace lazuli
