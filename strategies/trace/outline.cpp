#include "strategies/trace/outline.h"

#include <algorithm>
#include <deque>
#include <set>

#include "engine/source/utf8.h"
#include "strategies/trace/picture.h"

namespace lazuli {
namespace {

constexpr std::size_t fewest_arguments = 3;  // Of an associative operator, however little room is left.
constexpr std::size_t shortest_cut = 24;

class Outliner {
 public:
  Outliner(Store& store, std::size_t width, absl::FunctionRef<std::string(Term)> spell)
      : store_(store), width_(width), spell_(spell) {}

  Outline run(std::span<const StepperFrame> ancestors, Term focus) {
    // The focus and its arguments are always opened. A step up then counts half as far as a step down.
    add(focus, -down);
    for (int height = 1; !ancestors.empty() || !closed_.empty();) {
      const int nearest = closed_.empty() ? height + 1 : closed_.begin()->first;
      if (used_ > width_ && nearest >= 0) break;
      store_.watchdog().tick();
      if (!ancestors.empty() && height <= nearest) {
        climb(ancestors.back(), height++);
        ancestors = ancestors.first(ancestors.size() - 1);
      } else {
        open(closed_.extract(closed_.begin()).value().second, nearest);
      }
    }
    outline_.is_cut_above = !ancestors.empty();
    return std::move(outline_);
  }

 private:
  static constexpr int down = 2;

  std::size_t push(Outline::Part part) {
    used_ += part.text.size();
    outline_.parts.push_back(std::move(part));
    return outline_.parts.size() - 1;
  }

  std::size_t add_ellipsis(Term term) {
    used_ -= ellipsis.size() - 1;
    return push({.text = std::string(ellipsis), .term = term, .is_elided = true});
  }

  // A term with arguments is an ellipsis until it is opened.
  std::size_t add(Term term, int distance) {
    if (term.symbol() < first_operator) return add_literal(term);
    const Symbol& symbol = store_.signature().symbol(term.symbol());
    if (symbol.arity() == 0) {
      used_ += symbol.name.size();
      return push({.symbol = term.symbol(), .term = term});
    }
    closed_.emplace(distance, outline_.parts.size());
    return add_ellipsis(term);
  }

  std::size_t add_literal(Term term) {
    std::string text = spell_(term);
    if (text == ellipsis && term.symbol() == integer_symbol) return add_ellipsis(term);
    std::size_t room = std::max(width_, shortest_cut);
    const bool is_cut = text.size() > room;
    if (is_cut) {
      while (is_continuation_byte(text[room])) --room;
      text.replace(room, std::string::npos, ellipsis);
    }
    return push({.text = std::move(text), .term = term, .is_elided = is_cut});
  }

  void open(std::size_t index, int distance) {
    const Term term = outline_.parts[index].term;
    std::vector<Term> arguments;
    store_.arguments_of(term, arguments);
    std::vector<std::size_t> parts = add_arguments(term.symbol(), arguments, std::nullopt, distance + down);
    Outline::Part& part = outline_.parts[index];
    part = {.symbol = term.symbol(), .term = term, .arguments = std::move(parts), .is_lazy = part.is_lazy};
    --used_;
  }

  void climb(const StepperFrame& frame, int distance) {
    const Term term = frame.term.get();
    const auto place = static_cast<std::size_t>(frame.to_reduce.back());
    std::vector<Term> arguments;
    arguments.reserve(frame.arguments.size());
    for (const Root& argument : frame.arguments) arguments.push_back(argument.get());
    std::vector<Term> written;
    store_.arguments_of(term, written);
    const Outline::Part& below = outline_.parts[outline_.root];
    const bool is_stale = below.is_stale || below.term != arguments[place] || written != arguments;
    std::vector<std::size_t> parts = add_arguments(term.symbol(), arguments, place, distance + down);
    outline_.root =
        push({.symbol = term.symbol(), .term = term, .arguments = std::move(parts), .is_stale = is_stale});
  }

  // The root so far takes the place `on_path`. A long chain keeps the arguments around that place.
  std::vector<std::size_t> add_arguments(SymbolId id, std::span<const Term> arguments,
                                         std::optional<std::size_t> on_path, int distance) {
    const Symbol& symbol = store_.signature().symbol(id);
    const bool is_chain = store_.traits(id).is_rope();
    const bool is_prefix = symbol.name.find('_') == std::string::npos;
    const Strategy strategy = Strategy::of(symbol);
    const auto part_for = [&](std::size_t place) {
      used_ += is_prefix ? 2 : is_chain && place > 0 ? symbol.name.size() : 0;
      if (place == on_path) return outline_.root;
      const std::size_t part = add(arguments[place], distance);
      outline_.parts[part].is_lazy = !strategy.reduces_first(is_chain ? 0 : static_cast<int>(place));
      return part;
    };
    used_ += is_chain && !is_prefix ? 0 : symbol.name.size();

    std::size_t first = on_path.value_or(0);
    std::size_t end = first + 1;
    std::deque<std::size_t> parts = {part_for(first)};
    while (end - first < arguments.size() &&
           (!is_chain || used_ < width_ || end - first < fewest_arguments)) {
      if (end < arguments.size()) parts.push_back(part_for(end++));
      if (first > 0) parts.push_front(part_for(--first));
    }
    if (first > 0) parts.push_front(add_ellipsis({}));
    if (end < arguments.size()) parts.push_back(add_ellipsis({}));
    return {parts.begin(), parts.end()};
  }

  Store& store_;
  std::size_t width_;
  absl::FunctionRef<std::string(Term)> spell_;
  Outline outline_;
  std::size_t used_ = 0;                          // Roughly the length of the text so far.
  std::set<std::pair<int, std::size_t>> closed_;  // Parts to open, by their distance from the focus.
};

}  // namespace

Outline Outline::of(Store& store, std::span<const StepperFrame> ancestors, Term focus, std::size_t width,
                    absl::FunctionRef<std::string(Term)> spell) {
  return Outliner(store, width, spell).run(ancestors, focus);
}

}  // namespace lazuli
