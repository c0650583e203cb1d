#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "engine/source/utf8.h"
#include "ocl/builtins/builtins.h"

namespace lazuli::ocl {
namespace {

using Arguments = std::span<const Term>;
using CodePoints = std::u32string;

CodePoints decode(std::string_view text) {
  CodePoints codes;
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const auto length =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), text.size(), &code);
    codes += length > 0 ? static_cast<char32_t>(code) : U'\uFFFD';
    text.remove_prefix(std::max<std::ptrdiff_t>(length, 1));
  }
  return codes;
}

// Where a small letter has no single capital, as with ß and ligatures, its case folding has several letters.
void append_upper(std::string& out, char32_t code) {
  std::array<utf8proc_int32_t, 4> letters = {static_cast<utf8proc_int32_t>(code)};
  std::ptrdiff_t count = 1;
  if (code >= 0x80 && utf8proc_category(letters[0]) == UTF8PROC_CATEGORY_LL) {
    std::array<utf8proc_int32_t, 4> folded{};
    const auto length =
        utf8proc_decompose_char(letters[0], folded.data(), folded.size(), UTF8PROC_CASEFOLD, nullptr);
    if (length > 1 && length <= std::ssize(folded)) {
      letters = folded;
      count = length;
    }
  }
  for (std::ptrdiff_t i = 0; i < count; ++i) append_utf8(out, utf8proc_toupper(letters[i]));
}

std::string upper(std::string_view text) {
  std::string out;
  for (const char32_t code : decode(text)) append_upper(out, code);
  return out;
}

std::string lower(std::string_view text) {
  const CodePoints codes = decode(text);
  const auto is_cased = [&](std::size_t index) {
    if (index >= codes.size()) return false;
    const utf8proc_category_t category = utf8proc_category(codes[index]);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LT;
  };
  std::string out;
  for (std::size_t i = 0; i < codes.size(); ++i) {
    const bool is_final_sigma = codes[i] == U'Σ' && is_cased(i - 1) && !is_cased(i + 1);
    append_utf8(out, is_final_sigma ? U'ς' : utf8proc_tolower(codes[i]));
  }
  return out;
}

Term skip(Store& store, SymbolId /*symbol*/, Arguments arguments) {
  if (arguments[0].symbol() != string_symbol || !arguments[1].is_small() || !arguments[2].is_small())
    return {};
  const std::string_view text = store.text_of(arguments[0]);
  auto offset = static_cast<std::size_t>(arguments[1].small_value());
  for (std::int64_t count = arguments[2].small_value(); count > 0; --count) {
    if (offset >= text.size()) return {};
    do {
      ++offset;
    } while (offset < text.size() && is_continuation_byte(text[offset]));
  }
  return store.integer(offset);
}

Term compare(Store& store, SymbolId /*symbol*/, Arguments arguments) {
  if (arguments[0].symbol() != string_symbol || arguments[1].symbol() != string_symbol) return {};
  const int order = store.text_of(arguments[0]).compare(store.text_of(arguments[1]));
  return Term::small(order < 0 ? -1 : order > 0 ? 1 : 0);
}

template <typename Function>
BuiltinFunction on_text(Function function) {
  return [function](Store& store, SymbolId, Arguments arguments) {
    return arguments[0].symbol() == string_symbol ? function(store, store.text_of(arguments[0])) : Term();
  };
}

}  // namespace

void add_string_twins(BuiltinTable& table) {
  table.add("ocl.string.skip", skip);
  table.add("ocl.string.compare", compare);
  table.add("ocl.string.code-points", on_text([](Store& store, std::string_view text) {
              return store.integer(count_code_points(text));
            }));
  table.add("ocl.string.upper",
            on_text([](Store& store, std::string_view text) { return store.string(upper(text)); }));
  table.add("ocl.string.lower",
            on_text([](Store& store, std::string_view text) { return store.string(lower(text)); }));
}

}  // namespace lazuli::ocl
