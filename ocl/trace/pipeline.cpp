#include "ocl/trace/pipeline.h"

#include <absl/strings/str_join.h>

#include <algorithm>

#include "ocl/evaluate/notation.h"

namespace lazuli::ocl {
namespace {

constexpr std::size_t keys_shown = 20;
constexpr const char* yields = "yields ";

// An equation that only looks at a cell `X :: S` builds it again, and that is the same cell.
std::pair<Term, Term> identity_of(Term cell) {
  const Term rest = cell.argument(1);
  const bool is_last = rest.symbol() >= first_operator && rest.node()->width() == 0;
  return is_last ? std::pair(cell, Term()) : std::pair(cell.argument(0), rest);
}

}  // namespace

Pipeline::Pipeline(Store& store, const Builder& library, Painter& painter, const Origins& origins,
                   const Sharing& sharing, Admission admits)
    : store_(store),
      library_(library),
      painter_(painter),
      origins_(origins),
      sharing_(sharing),
      admits_(std::move(admits)),
      cell_(library.symbol("_::_", 2)),
      table_(library.symbol("table", 1)),
      apply_(library.symbol("apply", 2)),
      step_(library.symbol("step", 3)) {}

void Pipeline::visit(Term term) {
  // A strict cell comes again with its arguments reduced.
  const bool is_again = visited_.size() > frames_.back() && visited_.back().symbol() == cell_;
  if (term.symbol() == cell_ && seen_cells_.insert(identity_of(term)).second && !is_again)
    add(origins_.of(term).span, yields, term.argument(0), "");
  visited_.push_back(term);
}

void Pipeline::rewrite(Term redex, Term result) {
  if (redex.symbol() == apply_ || redex.symbol() == step_) bodies_.emplace_back(frames_.size(), redex);
  if (redex.node()->shape != Shape::Plain || redex.node()->width() == 0) return;
  const Term stream = redex.argument(0);
  if (stream.symbol() != cell_) return;
  const Origins::Origin origin = origins_.current();
  // A stage that passes on an element of its own, as a navigation does when it flattens, yields it once.
  const Span source = origins_.of(stream).span;
  const bool is_own = source.file == origin.span.file && source.begin == origin.span.begin &&
                      seen_cells_.contains(identity_of(stream));
  if (is_own && result.symbol() == cell_ && result.argument(0) == stream.argument(0))
    seen_cells_.insert(identity_of(result));

  std::vector<std::string> buffers;
  for (const Term argument : redex.node()->arguments()) {
    if (argument.symbol() == table_) buffers.push_back(buffer_text(argument));
  }
  if (buffers.size() == 1) add(origin.span, "reads ", stream.argument(0), "; buffer " + buffers[0]);
  if (buffers.size() != 2) return;
  // An operator with two buffers reads two streams in turns, and has them change places each time.
  bool& is_swapped = is_swapped_[origin.instance];
  if (is_swapped) std::swap(buffers[0], buffers[1]);
  add(origin.span, "reads ", stream.argument(0),
      std::string(is_swapped ? " on the right" : " on the left") + "; buffers " +
          absl::StrJoin(buffers, " and "));
  is_swapped = !is_swapped;
}

void Pipeline::ascend(Term normal_form) {
  for (; visited_.size() > frames_.back(); visited_.pop_back()) {
    const auto awaiting = awaited_.extract(visited_.back());
    if (awaiting.empty()) continue;
    for (const std::size_t index : awaiting.mapped()) {
      Row& row = rows_[index];
      row.element = row.before == yields ? "‹" + text_of(normal_form) + "›" : text_of(normal_form);
    }
  }
  for (; !bodies_.empty() && bodies_.back().first == frames_.size(); bodies_.pop_back()) {
    const Term call = bodies_.back().second;
    add(origins_.of(call.argument(0)).span, "body(" + text_of(call.argument(1)) + ") = ", normal_form, "");
  }
  frames_.pop_back();
}

// What the front end itself reads, such as the tables of a model's classes, has no stage.
void Pipeline::add(Span stage, std::string before, Term element, std::string after) {
  if (!stage.file || !admits_(stage.file->text().substr(stage.begin, stage.end - stage.begin))) return;
  if (const Sharing::Result* known = sharing_.find(element)) element = known->normal_form;
  if (element.is_suspended()) awaited_[element].push_back(rows_.size());
  rows_.push_back({std::move(stage), std::move(before), text_of(element), std::move(after)});
}

std::string Pipeline::text_of(Term value) {
  if (value.is_suspended()) return "‹not evaluated›";
  const auto is = [&](std::string_view name, std::size_t arity) {
    return value.symbol() == library_.symbol(name, arity);
  };
  if (is("yes", 0) || is("no", 0)) return is("yes", 0) ? "true" : "false";
  if (is("invalid", 2)) return "invalid";
  if (is("collection", 2) || is("referenced", 3)) return "a collection";
  if (is("real", 1) && value.argument(0).symbol() == float_symbol)
    return real_text(store_.float_of(value.argument(0)));
  return painter_.term(is("text", 2) ? value.argument(0) : value).bracketed();
}

std::string Pipeline::buffer_text(Term table) {
  const SymbolId entry = library_.symbol("entry", 2);
  std::vector<Term> entries;
  if (table.argument(0).symbol() == entry) entries.push_back(table.argument(0));
  if (entries.empty()) store_.arguments_of(table.argument(0), entries);
  std::vector<std::string> keys;
  for (const Term each : entries) {
    if (each.symbol() != entry) continue;
    const bool is_full = keys.size() == keys_shown;
    keys.push_back(is_full ? std::string(ellipsis) : text_of(each.argument(0)));
    if (is_full) break;
    if (each.argument(1).is_small() && each.argument(1).small_value() > 1)
      keys.back() += " × " + text_of(each.argument(1));
  }
  return "{" + absl::StrJoin(keys, ", ") + "}";
}

std::vector<TraceEvent> Pipeline::rows() const {
  std::vector<TraceEvent> events;
  events.reserve(rows_.size());
  for (const Row& row : rows_) {
    events.push_back({.kind = TraceEvent::Kind::Flow,
                      .number = events.size() + 1,
                      .note = row.before + row.element + row.after,
                      .origin = row.stage});
  }
  return events;
}

}  // namespace lazuli::ocl
