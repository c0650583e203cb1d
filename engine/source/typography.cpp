#include "engine/source/typography.h"

#include <utility>

namespace lazuli {
namespace {

constexpr std::pair<std::string_view, std::string_view> substitutes[] = {
    {"“", "a curly quote; type a straight \""},
    {"”", "a curly quote; type a straight \""},
    {"„", "a curly quote; type a straight \""},
    {"‘", "a curly quote; type a straight '"},
    {"’", "a curly quote; type a straight '"},
    {"′", "a prime; type a straight '"},
    {"→", "a typeset arrow; type ->"},
    {"⟶", "a typeset arrow; type ->"},
    {"⇝", "a typeset arrow; type ~>"},
    {"⇒", "a typeset arrow; type implies in OCL, or => in Maude"},
    {"≔", "a typeset sign; type :="},
    {"‥", "a typeset pair of dots; type .."},
    {"−", "a typeset minus; type -"},
    {"‐", "a typeset hyphen; type -"},
    {"–", "a dash; type -, or several for a comment"},
    {"—", "a dash; type -, or several for a comment"},
    {"∗", "a typeset star; type *"},
    {"≤", "a typeset sign; type <="},
    {"≥", "a typeset sign; type >="},
    {"≠", "a typeset sign; type <> in OCL, or =/= in Maude"},
    {"∣", "a typeset bar; type |"},
    {"…", "an ellipsis; type full stops"},
    {"\u00A0", "a non-breaking space; type an ordinary space"},
    {"\u200B", "an invisible zero-width space; delete it"},
    {"ﬁ", "the ligature ﬁ; type f and i"},
    {"ﬂ", "the ligature ﬂ; type f and l"},
    {"ﬀ", "the ligature ﬀ; type f and f"},
};

}  // namespace

std::string typeset_character_in(std::string_view text) {
  std::string found;
  for (const auto& [character, advice] : substitutes) {
    const std::size_t at = text.find(character);
    if (at == std::string_view::npos) continue;
    found = std::string(advice) + " (was it pasted from a PDF?)";
    text = text.substr(0, at);
  }
  return found;
}

std::string curly_quote_in(std::string_view string) {
  const std::string_view line = string.substr(0, string.find('\n'));
  const std::string_view closing = string.starts_with('"') ? "”" : "’";
  return line.find(closing) == std::string_view::npos ? "" : "; it holds " + typeset_character_in(closing);
}

}  // namespace lazuli
