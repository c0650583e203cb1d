#include "ocl/check/explanation.h"

#include <algorithm>
#include <sstream>

namespace lazuli::ocl {
namespace {

constexpr std::size_t elements_shown = 10;
constexpr std::size_t longest_value = 400;

// Nested loops would never leave an infinite source, which the evaluation itself went through fairly.
constexpr std::size_t most_combinations = 10'000'000;

}  // namespace

Explainer::Explainer(const Binding& binding, Evaluation& evaluation, std::optional<std::size_t> take)
    : binding_(binding),
      evaluation_(evaluation),
      store_(evaluation.rewriter().store()),
      take_(take),
      yes_(binding.builder().symbol("yes", 0)),
      no_(binding.builder().symbol("no", 0)),
      null_(binding.builder().symbol("null", 0)),
      as_stream_(binding.builder().symbol("asStream", 1)) {}

Term Explainer::run(const Query& query) {
  arguments_.clear();
  for (const Root& variable : scope_) arguments_.push_back(variable.get());
  return evaluation_.run(query, arguments_);
}

Explainer::Truth Explainer::truth_of(const Query& query, Term value) {
  if (value.symbol() == yes_) return Truth::True;
  if (value.symbol() == no_) return Truth::False;
  if (value.symbol() == null_) return Truth::Null;
  // Reading a term that is stuck says which equation is missing.
  if (!evaluation_.failure_of(query, value))
    type_error(query.span, "the value is " + shown(query, value) + ", which is no Boolean");
  return Truth::Invalid;
}

std::string Explainer::shown(const Query& query, Term value) {
  if (evaluation_.failure_of(query, value)) return "invalid";
  std::ostringstream out;
  WithObjects<TextSink> sink(out, Extent::Finite);
  sink.read_from(binding_, evaluation_);
  evaluation_.read(query, value, sink, take_.value_or(elements_shown));
  sink.finish();
  std::string text = out.str();
  std::size_t length = std::min(text.size() - 1, take_ ? SIZE_MAX : longest_value);
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;
  return text.substr(0, length) + (length < text.size() - 1 ? "..." : "");
}

std::string Explainer::text_of(const Query& query) {
  const Term value = run(query);
  const bool is_string = value.symbol() == binding_.builder().symbol("text", 2);
  return is_string ? std::string(store_.text_of(value.argument(0))) : shown(query, value);
}

std::optional<Violation> Explainer::judge(const Probe& probe, std::span<const Term> arguments) {
  const auto keep_arguments = [&] {
    scope_.clear();
    for (const Term argument : arguments) scope_.emplace_back(store_, argument);
  };
  // A collection moves only nodes, and most arguments are loaded objects.
  const bool can_move = std::ranges::any_of(arguments, &Term::is_node);
  if (can_move) keep_arguments();
  const Truth value = truth_of(probe.query, evaluation_.run(probe.query, arguments));
  if (on_verdict) on_verdict();
  if (value == Truth::True) return std::nullopt;
  if (!can_move) keep_arguments();
  reasons_.clear();
  try {
    evaluation_.rewriter().restart();
    explain(probe, value);
  } catch (const LimitReached& limit) {
    // The violation stands, with as much of its explanation as there is.
    if (limit.limit() == Limit::Interrupt) throw;
  }
  while (scope_.size() > arguments.size()) scope_.pop_back();
  evaluation_.rewriter().restart();
  using Value = Violation::Value;
  return Violation{.value = value == Truth::False  ? Value::False
                            : value == Truth::Null ? Value::Null
                                                   : Value::Invalid,
                   .reasons = std::move(reasons_)};
}

void Explainer::explain(const Probe& probe, Truth value) {
  if (const auto known = constant_reasons_.find(&probe); known != constant_reasons_.end()) {
    reasons_.insert(reasons_.end(), known->second.begin(), known->second.end());
    return;
  }
  const auto earlier = std::ssize(reasons_);
  explain_afresh(probe, value);
  if (probe.is_constant) constant_reasons_[&probe].assign(reasons_.begin() + earlier, reasons_.end());
}

void Explainer::explain_afresh(const Probe& probe, Truth value) {
  switch (probe.form) {
    case Probe::Form::Unique:
      return value == Truth::False ? explain_repetition(probe) : explain_leaf(probe, value);
    case Probe::Form::And:
    case Probe::Form::Or: return explain_junction(probe, value);
    case Probe::Form::Not: return explain(probe.parts[0], truth_of(probe.parts[0]));
    case Probe::Form::Implies: {
      const Truth premise = truth_of(probe.parts[0]);
      return premise == Truth::True ? explain(probe.parts[1], value) : explain(probe.parts[0], premise);
    }
    case Probe::Form::If: {
      const Truth condition = truth_of(probe.parts[0]);
      if (condition != Truth::True && condition != Truth::False) return explain(probe.parts[0], condition);
      return explain(probe.parts[condition == Truth::True ? 1 : 2], value);
    }
    case Probe::Form::Let:
      scope_.emplace_back(store_, run(probe.operands[0]));
      explain(probe.parts[0], value);
      return scope_.pop_back();
    case Probe::Form::ForAll:
    case Probe::Form::Exists:
      if (explain_quantifier(probe, value)) return;
      [[fallthrough]];
    default: explain_leaf(probe, value);
  }
}

// One part decides a false `and` or a true `or`, and one makes either undefined. Otherwise all parts agree.
void Explainer::explain_junction(const Probe& probe, Truth value) {
  const bool needs_all = value == (probe.form == Probe::Form::And ? Truth::True : Truth::False);
  for (const Probe& part : probe.parts) {
    if (!needs_all && truth_of(part) != value) continue;
    explain(part, value);
    if (!needs_all) return;
  }
}

bool Explainer::explain_quantifier(const Probe& probe, Truth value) {
  if (value == (probe.form == Probe::Form::ForAll ? Truth::True : Truth::False)) return false;
  const std::size_t outer = scope_.size();
  std::size_t budget = probe.variables.size() > 1 ? most_combinations : SIZE_MAX;
  if (!find_witness(probe, 0, value, budget)) return false;
  note_part(probe, value);
  for (std::size_t i = 0; i < probe.variables.size(); ++i) {
    reasons_.push_back(
        {Reason::Kind::Witness, probe.variables[i], shown(probe.operands[0], scope_[outer + i].get())});
  }
  explain(probe.parts[0], value);
  while (scope_.size() > outer) scope_.pop_back();
  return true;
}

// Leaves the witness in the scope, if there is one.
bool Explainer::find_witness(const Probe& probe, std::size_t variable, Truth value, std::size_t& budget) {
  if (variable == probe.variables.size()) return truth_of(probe.parts[0]) == value;
  arguments_.clear();
  for (std::size_t i = 0; i + variable < scope_.size(); ++i) arguments_.push_back(scope_[i].get());
  const Query& range = variable == 0 && probe.suspects ? *probe.suspects : probe.operands[0];
  const Term source = store_.apply(as_stream_, {evaluation_.run(range, arguments_)});
  bool found = false;
  for_each_element(binding_.builder(), evaluation_, source, [&](Term element) {
    scope_.emplace_back(store_, element);
    found = find_witness(probe, variable + 1, value, budget);
    if (!found) scope_.pop_back();
    return !found && budget > 0 && --budget > 0;
  });
  return found;
}

void Explainer::note_part(const Probe& probe, Truth value) {
  constexpr const char* names[] = {"false", "true", "null", "invalid"};
  reasons_.push_back(
      {Reason::Kind::Part, excerpt(probe.query.span), names[static_cast<int>(value)], probe.query.span});
}

void Explainer::explain_repetition(const Probe& probe) {
  note_part(probe, Truth::False);
  const Query& repeated = probe.operands[0];
  const Query& elements = probe.operands[1];
  scope_.emplace_back(store_, run(repeated));
  std::string value = shown(repeated, scope_.back().get());
  value += " for each of " + shown(elements, run(elements));
  scope_.pop_back();
  reasons_.push_back({Reason::Kind::Operand, excerpt(repeated.span), std::move(value), repeated.span});
}

void Explainer::explain_leaf(const Probe& probe, Truth value) {
  note_part(probe, value);
  for (const Query& operand : probe.operands) {
    if (probe.form == Probe::Form::Unique) break;
    reasons_.push_back(
        {Reason::Kind::Operand, excerpt(operand.span), shown(operand, run(operand)), operand.span});
  }
  if (value != Truth::Invalid) return;
  if (const std::optional<Failure> failure = evaluation_.failure_of(probe.query, run(probe.query))) {
    reasons_.push_back({Reason::Kind::Invalid, excerpt(failure->span), failure->reason, failure->span});
  }
}

}  // namespace lazuli::ocl
