#pragma once

#include <absl/functional/function_ref.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli {

// A term as a trace shows it. It no longer depends on the store.
struct Picture {
  enum class Style {
    Redex,
    Suspended,  // Unevaluated, in a lazy position.
    Known,      // The same, but it has been evaluated where it is shared.
  };

  // The bytes [begin, end) of the text.
  struct Mark {
    Style style;
    std::size_t begin;
    std::size_t end;
  };

  struct Node {
    std::string label;
    std::string sort;
    std::optional<Style> style;
    std::vector<std::size_t> arguments;
  };

  std::string text;
  std::vector<Mark> marks;  // They nest, and are in the order in which they open.
  std::vector<Node> graph;  // The root is first. A shared subterm is one node.
  bool is_elided = false;

  // Goes through the text from left to right.
  void walk(absl::FunctionRef<void(std::string_view)> on_text, absl::FunctionRef<void(Style)> on_open,
            absl::FunctionRef<void(Style)> on_close) const;

  // The text with the redex in ⟦ ⟧ and suspended terms in ‹ ›.
  std::string bracketed(bool colour = false) const;
};

inline constexpr std::string_view ellipsis = "…";

}  // namespace lazuli
