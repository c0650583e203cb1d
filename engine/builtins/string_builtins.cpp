#include <absl/strings/ascii.h>

#include <cstring>

#include "engine/builtins/builtin_groups.h"
#include "engine/syntax/operator_name.h"

namespace lazuli {
namespace {

Term code_of(Store& store, Arguments arguments) {
  const std::string_view text = store.text_of(arguments[0]);
  return text.size() == 1 ? store.integer(static_cast<unsigned char>(text[0])) : Term();
}

Term character_of(Store& store, Arguments arguments) {
  const auto code = to_size(store, arguments[0]);
  return code && *code < 256 ? store.string(std::string(1, static_cast<char>(*code))) : Term();
}

Term substring(Store& store, Arguments arguments) {
  const auto offset = to_size(store, arguments[1]);
  const auto length = to_size(store, arguments[2]);
  if (!offset || !length) return {};
  return store.substring(arguments[0], std::min(*offset, store.text_of(arguments[0]).size()), *length);
}

// The library's own searches are quadratic on repetitive text, and could not be stopped; memmem is linear.
std::size_t search_forwards(std::string_view text, std::string_view wanted, std::size_t start) {
  if (start > text.size()) return std::string_view::npos;
  const void* found = memmem(text.data() + start, text.size() - start, wanted.data(), wanted.size());
  return found == nullptr ? std::string_view::npos : static_cast<const char*>(found) - text.data();
}

std::size_t search_backwards(std::string_view text, std::string_view wanted, std::size_t start) {
  constexpr std::size_t short_pattern = 256;
  if (wanted.size() <= short_pattern) return text.rfind(wanted, start);
  text = text.substr(0, std::min(start, text.size()) + wanted.size());
  const std::size_t found = search_forwards(std::string(text.rbegin(), text.rend()),
                                            std::string(wanted.rbegin(), wanted.rend()), 0);
  return found == std::string_view::npos ? found : text.size() - found - wanted.size();
}

template <bool Backwards>
Term find(Store& store, SymbolId symbol, Arguments arguments) {
  const auto start = to_size(store, arguments[2]);
  if (!start) return {};
  const std::string_view text = store.text_of(arguments[0]);
  const std::string_view wanted = store.text_of(arguments[1]);
  return find_result(store, symbol, (Backwards ? search_backwards : search_forwards)(text, wanted, *start));
}

template <char (*Convert)(unsigned char)>
Term change_case(Store& store, Arguments arguments) {
  std::string text(store.text_of(arguments[0]));
  std::ranges::transform(text, text.begin(), Convert);
  return store.string(text);
}

// The text must make one token once its spaces are backquotes.
Term quoted_id_of(Store& store, Arguments arguments) {
  std::string text(store.text_of(arguments[0]));
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      const std::size_t length = string_literal_length(std::string_view(text).substr(at));
      if (length == 0) return {};
      at += length - 1;
    } else if (absl::ascii_isspace(text[at])) {
      text[at] = ' ';
    } else if (!absl::ascii_isprint(text[at])) {
      return {};
    }
  }
  return store.quoted_id(backquoted(text));
}

// Bytes count as signed, as in Maude, so those above 127 come first.
int compare_strings(Store& store, Term left, Term right) {
  const std::string_view one = store.text_of(left);
  const std::string_view other = store.text_of(right);
  const auto [here, there] = std::ranges::mismatch(one, other);
  if (here == one.end() || there == other.end())
    return (here == one.end() ? 0 : 1) - (there == other.end() ? 0 : 1);
  return static_cast<signed char>(*here) < static_cast<signed char>(*there) ? -1 : 1;
}

}  // namespace

void add_string_builtins(BuiltinTable& table) {
  const SymbolId text = string_symbol;
  const SymbolId number = integer_symbol;
  add_on_literals(table, "string.concatenate", {text, text}, [](Store& store, Arguments arguments) {
    return store.concatenate(arguments[0], arguments[1]);
  });
  add_on_literals(table, "string.length", {text}, [](Store& store, Arguments arguments) {
    return store.integer(static_cast<std::int64_t>(store.text_of(arguments[0]).size()));
  });
  add_on_literals(table, "string.ascii", {text}, code_of);
  add_on_literals(table, "string.char", {number}, character_of);
  add_on_literals(table, "string.substring", {text, number, number}, substring);
  add_on_literals(table, "string.find", {text, text, number}, find<false>);
  add_on_literals(table, "string.find-backwards", {text, text, number}, find<true>);
  add_on_literals(table, "string.upper-case", {text}, change_case<absl::ascii_toupper>);
  add_on_literals(table, "string.lower-case", {text}, change_case<absl::ascii_tolower>);
  add_comparisons(table, "string", text, compare_strings);
  add_on_literals(table, "quoted-id.from-string", {text}, quoted_id_of);
  add_on_literals(table, "quoted-id.to-string", {quoted_id_symbol}, [](Store& store, Arguments arguments) {
    return store.string(store.text_of(arguments[0]));
  });
}

}  // namespace lazuli
