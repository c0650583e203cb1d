#include "strategies/trace/painter.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "engine/syntax/term_writer.h"
#include "strategies/trace/outline.h"

namespace lazuli {
namespace {

using Style = Picture::Style;

// A step has one line for its term.
PrintOptions on_one_line(PrintOptions options) {
  options.format = false;
  return options;
}

// An outline as TermWriter reads it. It notes where the outermost parts of each style are written.
class MarkedTree {
 public:
  MarkedTree(Store& store, const Outline& outline, std::span<const std::optional<Style>> styles,
             const TextBuffer& text, std::vector<Picture::Mark>& marks)
      : store_(store), parts_(outline.parts), styles_(styles), text_(text), marks_(marks) {}

  SymbolId symbol(std::uint64_t node) const {
    const Outline::Part& part = parts_[node];
    return part.symbol == variable_symbol && !part.is_elided ? part.term.symbol() : part.symbol;
  }
  SortId sort(std::uint64_t node) const { return store_.sort_of(parts_[node].term); }
  const std::string& literal(std::uint64_t node) const { return parts_[node].text; }
  int sign(std::uint64_t node) const { return literal(node) == "0" ? 0 : literal(node)[0] == '-' ? -1 : 1; }
  bool is_counted(std::uint64_t node) const { return literal(parts_[node].arguments[1]) != "1"; }
  std::uint32_t open(std::uint64_t node) const { return parts_[node].arguments.size(); }
  std::uint64_t argument(std::uint64_t node, std::uint32_t index, std::uint32_t /*count*/) const {
    return parts_[node].arguments[index];
  }
  void close(std::uint64_t /*node*/, std::uint32_t /*count*/) const {}

  void begin_text(std::uint64_t node) {
    const std::optional<Style> style = styles_[node];
    if (!style || (!open_.empty() && marks_[open_.back().second].style != Style::Redex)) return;
    open_.emplace_back(node, marks_.size());
    marks_.push_back({*style, text_.position(), 0});
  }
  void end_text(std::uint64_t node) {
    if (open_.empty() || open_.back().first != node) return;
    marks_[open_.back().second].end = text_.position();
    open_.pop_back();
  }

 private:
  Store& store_;
  const std::vector<Outline::Part>& parts_;
  std::span<const std::optional<Style>> styles_;
  const TextBuffer& text_;
  std::vector<Picture::Mark>& marks_;
  std::vector<std::pair<std::uint64_t, std::size_t>> open_;  // Parts, with the numbers of their marks.
};

}  // namespace

Painter::Painter(Store& store, PaintOptions options)
    : store_(store),
      options_(std::move(options)),
      printer_(store.signature(), on_one_line(options_.print), options_.variables),
      layouts_(store.signature(), on_one_line(options_.print)) {}

// Spelling all of an enormous literal would take longer than the step that made it.
std::string Painter::spell(Term literal) {
  if (literal.is_handle() && options_.name_of_handle) return options_.name_of_handle(literal);
  const std::size_t enough = std::max<std::size_t>(options_.width, 1000);
  if (!literal.is_node() || literal.node()->bytes().size() <= enough)
    return printer_.to_string(store_, literal);
  if (literal.symbol() == integer_symbol) return std::string(ellipsis);
  return printer_.to_string(
      store_, literal.symbol() == string_symbol ? store_.substring(literal, 0, enough) : literal);
}

Picture Painter::paint(std::span<const StepperFrame> ancestors, Term term, Focus focus) {
  const Outline outline =
      Outline::of(store_, ancestors, term, options_.width, [&](Term literal) { return spell(literal); });
  const Styles styles = styles_of(outline, focus);
  Picture picture;
  TextBuffer text(nullptr, &store_.watchdog());
  if (outline.is_cut_above) text.append(std::string(ellipsis) + " ");
  MarkedTree tree(store_, outline, styles, text, picture.marks);
  TermWriter(store_.signature(), layouts_, on_one_line(options_.print), tree, text).write(outline.root);
  if (outline.is_cut_above) text.append(" " + std::string(ellipsis));
  picture.text = text.finish();
  picture.is_elided = outline.is_cut_above || std::ranges::any_of(outline.parts, &Outline::Part::is_elided);
  if (options_.with_graphs) picture.graph = graph_of(outline, styles);
  return picture;
}

std::string Painter::verdict(const Condition& condition, bool holds, Term left, Term right) {
  const auto text = [&](Term side) { return term(side).bracketed(); };
  switch (condition.form) {
    case Condition::Form::Match: return text(right) + (holds ? " matches" : " does not match");
    case Condition::Form::HasSort:
      return text(left) + " has the sort " + store_.signature().sorts().name(store_.sort_of(left));
    default: return holds ? "" : text(left) + " is not " + text(right);
  }
}

Painter::Styles Painter::styles_of(const Outline& outline, Focus focus) const {
  Styles styles(outline.parts.size());
  for (std::size_t index = 0; index < styles.size(); ++index) {
    const Outline::Part& part = outline.parts[index];
    const bool may_wait = part.is_lazy || (index == 0 && focus == Focus::Value);
    if (may_wait && part.term && part.term.is_suspended())
      styles[index] = is_known && is_known(part.term) ? Style::Known : Style::Suspended;
  }
  if (focus == Focus::Redex) styles[0] = Style::Redex;
  return styles;
}

std::vector<Picture::Node> Painter::graph_of(const Outline& outline, const Styles& styles) const {
  const std::vector<Outline::Part>& parts = outline.parts;
  // Sharing a value without arguments saves nothing, and drawing it would only tangle the edges.
  const auto may_share = [](const Outline::Part& part) {
    return part.term && part.term.symbol() >= first_operator && !part.is_stale &&
           (part.term.is_suspended() || part.term.node()->width() > 0);
  };
  absl::flat_hash_map<Term, std::size_t> fullest;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (!may_share(parts[index])) continue;
    std::size_t& best = fullest.try_emplace(parts[index].term, index).first->second;
    if (parts[best].is_elided && !parts[index].is_elided) best = index;
  }

  std::vector<std::size_t> order = {outline.root};
  absl::flat_hash_map<std::size_t, std::size_t> numbers = {{outline.root, 0}};
  std::vector<Picture::Node> graph;
  while (graph.size() < order.size()) {
    const std::size_t index = order[graph.size()];
    const Outline::Part& part = parts[index];
    Picture::Node& node = graph.emplace_back(Picture::Node{.label = part.text, .style = styles[index]});
    if (part.term) node.sort = store_.signature().sorts().name(store_.sort_of(part.term));
    if (part.symbol == variable_symbol) continue;
    const Symbol& symbol = store_.signature().symbol(part.symbol);
    node.label = symbol.name;
    std::span<const std::size_t> arguments = part.arguments;
    if (symbol.attributes.iterated) {
      if (parts[arguments[1]].text != "1") node.label += "^" + parts[arguments[1]].text;
      arguments = arguments.first(1);
    }
    for (std::size_t argument : arguments) {
      if (may_share(parts[argument])) argument = fullest.at(parts[argument].term);
      const auto [entry, is_new] = numbers.try_emplace(argument, order.size());
      if (is_new) order.push_back(argument);
      node.arguments.push_back(entry->second);
    }
  }
  return graph;
}

}  // namespace lazuli
