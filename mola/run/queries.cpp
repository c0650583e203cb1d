#include "mola/run/queries.h"

#include "engine/source/utf8.h"
#include "engine/store/heap.h"
#include "ocl/session/stored_value.h"

namespace lazuli::mola {
namespace {

constexpr std::uint64_t searches_worth_an_index = 16;

}  // namespace

Queries::Queries(const Program& program, const ocl::Binding& binding, Editor& editor,
                 const RewriterOptions& options)
    : program_(program),
      binding_(binding),
      editor_(editor),
      evaluation_(binding.compiler, program.equations, options),
      store_(evaluation_.rewriter().store()),
      slots_(store_),
      yes_(binding.builder().symbol("yes", 0)),
      no_(binding.builder().symbol("no", 0)),
      null_(binding.builder().symbol("null", 0)),
      pair_(binding.builder().symbol("pair", 2)),
      cell_(binding.builder().symbol("_::_", 2)),
      end_(binding.builder().symbol("end", 0)),
      failed_(binding.builder().symbol("failed", 1)),
      elements_(binding.builder().symbol("elements", 1)),
      histories_(program.queries.size()) {
  store_.heap().expect_changing_results();
}

void Queries::forget_memos(SymbolId first, SymbolId end) {
  auto& table = store_.heap().memo_table();
  if (table.empty()) return;
  absl::erase_if(
      table, [&](const auto& entry) { return entry.first.symbol() >= first && entry.first.symbol() < end; });
  // Otherwise a table that was once large would be slow to sweep for ever.
  if (table.capacity() > 64 + 8 * table.size()) table.rehash(0);
}

const ocl::Query& Queries::choose_version(QueryId id) {
  // Nobody has worked out what the memos of the library, the metamodel and the extensions have read.
  const std::uint64_t version = editor_.objects().version();
  if (std::exchange(model_version_, version) != version) forget_memos(0, program_.first_symbol);

  const Query& query = program_.queries[id];
  if (!query.indexed) return query.plain;
  History& history = histories_[id];
  if (is_affected(id, std::exchange(history.last_run, editor_.now()))) {
    if (history.calm_runs > searches_worth_an_index) forget_memos(query.first_symbol, query.end_symbol);
    history.calm_runs = 0;
  }
  return ++history.calm_runs > searches_worth_an_index ? *query.indexed : query.plain;
}

Term Queries::run(QueryId id) {
  editor_.prepare_for(program_.queries[id].footprint);
  arguments_.clear();
  for (const SlotId slot : program_.queries[id].inputs) {
    const Term value = slots_.get(slot);
    const bool is_gone =
        !value || (value.is_handle() && editor_.objects().object(value.handle_value()).is_destroyed);
    arguments_.push_back(is_gone ? store_.apply(null_) : value);
  }
  const Term result = evaluation_.run(choose_version(id), arguments_);
  require_valid(id, result);
  return result;
}

void Queries::require_valid(QueryId id, Term value) {
  if (const auto failure = evaluation_.failure_of(program_.queries[id].plain, value))
    ocl::type_error(failure->span, "this is invalid: " + failure->reason);
}

Term Queries::value(QueryId id) {
  const Term result = run(id);
  return result.symbol() == null_ ? Term() : result;
}

model::Value Queries::stored_value(QueryId id) {
  const auto [value, failure] =
      store_value(evaluation_, program_.queries[id].plain, run(id), editor_.objects(), binding_.types);
  if (failure) ocl::type_error(failure->span, "this is invalid: " + failure->reason);
  return value;
}

Term Queries::term_of(const ExternalResult& value) {
  const ocl::Builder& builder = binding_.builder();
  if (const auto* truth = std::get_if<bool>(&value)) return store_.apply(*truth ? yes_ : no_);
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return store_.integer(*integer);
  if (const auto* real = std::get_if<double>(&value))
    return store_.apply(builder.symbol("real", 1), {store_.floating(*real)});
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return {};
  return store_.apply(
      builder.symbol("text", 2),
      {store_.string(*text), Term::small(static_cast<std::int64_t>(count_code_points(*text)))});
}

void Queries::read_match(QueryId id, Term term, Match& match) {
  match.clear();
  for (; term.symbol() == pair_ && term.argument(0).is_handle(); term = term.argument(1))
    match.push_back(static_cast<model::ObjectId>(term.argument(0).handle_value()));
  if (term.symbol() == yes_) return;
  ocl::type_error(program_.queries[id].plain.span, "evaluation is stuck: no equation applies to a call of `" +
                                                       store_.signature().symbol(term.symbol()).name + "`");
}

bool Queries::first_match(QueryId id, Match& match) {
  const Term result = run(id);
  if (result.symbol() == no_) return false;
  read_match(id, result, match);
  return true;
}

bool Queries::each_match(QueryId id, absl::FunctionRef<bool(const Match&)> visit) {
  const Term result = run(id);
  if (result.symbol() == no_) return true;
  Match match;
  // Nothing is reduced between two cells, so the rest needs no Root.
  for (Term rest = store_.apply(elements_, {result});;) {
    const Term cell = rewriter().reduce(rest);
    if (cell.symbol() == end_) return true;
    if (cell.symbol() == failed_) require_valid(id, cell.argument(0));
    read_match(id, cell.symbol() == cell_ ? cell.argument(0) : cell, match);
    if (!visit(match)) return false;
    rest = cell.argument(1);
  }
}

}  // namespace lazuli::mola
