#pragma once

#include <bit>
#include <vector>

#include "engine/syntax/layout.h"
#include "engine/syntax/symbol_syntax.h"
#include "engine/syntax/text_buffer.h"

namespace lazuli {

// Writes one term, without recursion. `Tree` hides whether it is a Term or an Expression:
//
//   symbol(node), sort(node), literal(node)    the last is the text of a literal or variable
//   sign(node), is_counted(node)               of an integer; whether an `iter` count exceeds 1
//   open(node) -> count, argument(node, index, count), close(node, count)
//   begin_text(node), end_text(node)           optional: called around the text of each node
template <typename Tree>
class TermWriter {
 public:
  using Node = std::uint64_t;

  TermWriter(const Signature& signature, Layouts& layouts, PrintOptions options, Tree& tree, TextBuffer& out)
      : signature_(signature), layouts_(layouts), options_(options), tree_(tree), out_(out) {}

  void write(Node root) {
    enter(root, {});
    while (!frames_.empty() && !out_.is_abandoned()) {
      Frame& frame = frames_.back();
      const Layout& layout = layouts_.of(tree_.symbol(frame.node));
      if (frame.next == (layout.iterated ? 1 : frame.count)) {
        leave(frame, layout);
      } else {
        write_next_argument(frame, layout);
      }
    }
  }

 private:
  static constexpr std::uint8_t no_neighbour = 255;
  static constexpr bool wants_places = requires(Tree tree) { tree.begin_text(Node()); };

  // What surrounds a term. A neighbour is the operator whose token touches it, and which it might absorb.
  struct Context {
    KindId left_kind = no_kind;
    KindId right_kind = no_kind;
    std::uint8_t left_precedence = no_neighbour;
    std::uint8_t right_precedence = no_neighbour;
    std::uint8_t bound = any_precedence;
    std::uint8_t flags = 0;
  };

  enum Flag : std::uint8_t {
    KindKnown = 1,
    BesideComma = 2,
    // The rest describe the term itself.
    Parenthesised = 4,
    Qualified = 8,
    Counted = 16,  // Written as f^n(x).
  };

  struct Frame {
    Node node;
    Context context;
    std::uint64_t start;
    std::uint32_t next;
    std::uint32_t count;
  };

  static TextBuffer::Key key_of(Node node, Context context) {
    return {node, std::bit_cast<std::uint64_t>(context)};
  }

  bool needs_parentheses(const Layout& layout, Context context) const {
    return options_.with_parentheses || layout.precedence > context.bound ||
           (layout.is_comma && (context.flags & BesideComma) != 0) ||
           (context.left_precedence <= layout.open_left && context.left_kind == layout.places.front().kind) ||
           (context.right_precedence <= layout.open_right && context.right_kind == layout.places.back().kind);
  }

  bool is_fraction(Node node) {
    const Node numerator = tree_.argument(node, 0, 2);
    const Node denominator = tree_.argument(node, 1, 2);
    return tree_.symbol(numerator) == integer_symbol && tree_.symbol(denominator) == integer_symbol &&
           tree_.sign(numerator) != 0 && tree_.sign(denominator) > 0;
  }

  void write_qualifier(Node node) {
    out_.append(").");
    out_.append(signature_.sorts().name(tree_.sort(node)));
  }

  void write_literal(Node node, const std::string& text, Context context) {
    const bool qualified = (context.flags & KindKnown) == 0 && layouts_.is_also_constant(text);
    if (qualified) out_.append("(");
    out_.append(text);
    if (qualified) write_qualifier(node);
  }

  void enter(Node node, Context context) {
    const std::size_t depth = frames_.size();
    if constexpr (wants_places) tree_.begin_text(node);
    const SymbolId symbol = tree_.symbol(node);
    if (symbol < first_operator) {
      write_literal(node, tree_.literal(node), context);
    } else if (symbol == signature_.data().division && is_fraction(node)) {
      write_literal(
          node, tree_.literal(tree_.argument(node, 0, 2)) + "/" + tree_.literal(tree_.argument(node, 1, 2)),
          context);
    } else {
      enter_application(node, layouts_.of(symbol), context);
    }
    if (frames_.size() == depth) end_text(node);
  }

  void end_text([[maybe_unused]] Node node) {
    if constexpr (wants_places) tree_.end_text(node);
  }

  void enter_application(Node node, const Layout& layout, Context outside) {
    const std::uint8_t known = outside.flags & KindKnown;
    std::uint8_t flags = known == 0 && layout.shares_domain ? Qualified | KindKnown : known;
    if (layout.iterated && tree_.is_counted(node)) flags |= Counted;
    const bool bare = layout.mixfix && (flags & (Qualified | Counted)) == 0;
    if (bare && needs_parentheses(layout, outside)) flags |= Parenthesised;
    if (layout.places.empty() && flags == known) {
      write_piece(layout, 0);
      return;
    }
    Context context = bare && flags == known ? outside : Context{};
    context.flags = flags;
    context.bound = 0;  // It has done its work, and would keep equal texts from being recognised.
    if (!indenting_ && out_.repeat(key_of(node, context))) return;
    frames_.push_back({node, context, out_.position(), 0, tree_.open(node)});
    if ((flags & (Parenthesised | Qualified)) != 0) out_.append("(");
  }

  void write_next_argument(Frame& frame, const Layout& layout) {
    const std::uint32_t index = frame.next++;
    const bool last = layout.iterated || frame.next == frame.count;
    const bool chain = !layout.iterated && frame.count > layout.places.size();
    const std::size_t place = !chain ? index : last ? 1 : 0;
    Context inner = argument_context(frame, layout, place);
    if ((frame.context.flags & Counted) != 0) {
      out_.append(layout.name + "^" + tree_.literal(tree_.argument(frame.node, 1, 2)) + "(");
      inner = {.bound = argument_precedence,
               .flags = layout.shares_iteration ? inner.flags : std::uint8_t{KindKnown}};
    } else if (chain && index > 0 && !last) {
      // The rest of the chain is the second argument.
      write_piece(layout, 1);
      if (layout.nests_in_parentheses) out_.append("(");
      if (layout.mixfix) write_piece(layout, 0);
      if (layout.open_right >= 0 && layout.open_left >= 0) set_left_neighbour(inner, layout);
    } else {
      write_piece(layout, place);
    }
    enter(tree_.argument(frame.node, index, frame.count), inner);
  }

  static void set_left_neighbour(Context& context, const Layout& layout) {
    context.left_precedence = static_cast<std::uint8_t>(layout.precedence);
    context.left_kind = layout.places.back().kind;
  }

  static Context argument_context(const Frame& frame, const Layout& layout, std::size_t place) {
    Context inner;
    if (place == 0 && layout.open_left >= 0) {
      inner = frame.context;
      inner.right_precedence = static_cast<std::uint8_t>(layout.precedence);
      inner.right_kind = layout.places.front().kind;
    } else if (place + 1 == layout.places.size() && layout.open_right >= 0) {
      inner = frame.context;
      set_left_neighbour(inner, layout);
    }
    const bool known = !layout.overloaded || (!layout.shares_range && (frame.context.flags & KindKnown) != 0);
    inner.bound = static_cast<std::uint8_t>(std::max(layout.places[place].bound, 0));
    inner.flags = (known ? KindKnown : 0) | (layout.places[place].beside_comma ? BesideComma : 0);
    return inner;
  }

  void leave(const Frame& frame, const Layout& layout) {
    const std::size_t tail = layout.places.size();
    if ((frame.context.flags & Counted) != 0) {
      out_.append(")");
    } else {
      for (std::size_t nested = tail; layout.mixfix && !layout.iterated && nested < frame.count; ++nested) {
        write_piece(layout, tail);
        if (layout.nests_in_parentheses) out_.append(")");
      }
      write_piece(layout, tail);
    }
    if ((frame.context.flags & Parenthesised) != 0) out_.append(")");
    if ((frame.context.flags & Qualified) != 0) write_qualifier(frame.node);
    out_.remember(key_of(frame.node, frame.context), frame.start);
    tree_.close(frame.node, frame.count);
    end_text(frame.node);
    frames_.pop_back();
  }

  void write_piece(const Layout& layout, std::size_t index) {
    if (!layout.indents) {
      out_.append(layout.pieces[index]);
      return;
    }
    indenting_ = true;
    for (const char character : layout.pieces[index]) {
      if (character == Layout::indent_more) {
        ++indentation_;
      } else if (character == Layout::indent_less) {
        indentation_ -= indentation_ > 0 ? 1 : 0;
      } else {
        out_.append(character == Layout::indent ? std::string(indentation_, ' ') : std::string(1, character));
      }
    }
  }

  const Signature& signature_;
  Layouts& layouts_;
  PrintOptions options_;
  Tree& tree_;
  TextBuffer& out_;
  std::vector<Frame> frames_;
  std::size_t indentation_ = 0;
  bool indenting_ = false;  // The same term no longer has the same text.
};

}  // namespace lazuli
