#include "ocl/check/worker.h"

#include <array>

namespace lazuli::ocl {
namespace {

// Equations may make objects without end.
constexpr std::size_t most_generated = 1'000'000;

// Restarting costs as much as a small invariant does, so it is done only for a limit that needs it.
void renew_limits(Rewriter& rewriter) {
  const Limits& limits = rewriter.store().watchdog().limits();
  if (limits.max_rewrites || limits.timeout_seconds) rewriter.restart();
}

}  // namespace

Worker::Worker(const CheckPlan& plan, const RewriterOptions& options, std::optional<std::size_t> take)
    : plan_(plan),
      counts_(options.count_statements),
      evaluation_(plan.binding.compiler, plan.program, options),
      explainer_(plan.binding, evaluation_, take),
      structure_(plan.binding.model,
                 [this](model::ObjectId id, model::FeatureId feature) { return compute(id, feature); }) {}

Findings Worker::perform(const CheckPlan::Task& task) {
  Findings findings;
  structure_findings_ = &findings;
  for (const model::ObjectId id : task.objects) {
    if (task.invariant == CheckPlan::structure) {
      structure_.check(id, findings.faults);
    } else if (!findings.error) {
      judge(task.invariant, Term::handle(id), findings);
    }
  }
  return findings;
}

void Worker::judge(std::size_t invariant, Term object, Findings& findings) {
  const std::optional<CompiledConstraint>& constraint = plan_.invariants[invariant];
  if (!constraint) return;
  std::optional<Root> kept;
  if (object.is_node()) kept.emplace(evaluation_.rewriter().store(), object);
  const auto subject = [&] {
    return subject_of(plan_.binding, evaluation_, kept ? kept->get() : object).value_or(Subject());
  };
  try {
    renew_limits(evaluation_.rewriter());
    if (counts_) {
      evaluation_.rewriter().restart();
      explainer_.on_verdict = [&] { note_effort(constraint->probe.query, findings.effort); };
    }
    const std::array arguments = {object, object};
    if (std::optional<Violation> violation =
            constraint->judge(explainer_, std::span(arguments).first(constraint->arity))) {
      violation->subject = subject();
      findings.violations.push_back(std::move(*violation));
    }
    ++findings.checked;
  } catch (const Refusal& refusal) {
    findings.error = refusal.diagnostic();
  } catch (const LimitReached& limit) {
    evaluation_.rewriter().restart();
    findings.error = {.span = constraint->probe.query.span,
                      .message = "on " + subject().name + ": " + limit.what()};
    findings.reached_limit = true;
  }
}

void Worker::note_effort(const Query& query, Effort& effort) {
  const Rewriter& rewriter = evaluation_.rewriter();
  effort.rewrites += rewriter.rewrites();
  effort.calls.resize(query.iterators.size());
  for (std::size_t i = 0; i < query.iterators.size(); ++i)
    effort.calls[i] += rewriter.applications_of(query.iterators[i].statement);
}

std::optional<std::vector<model::Value>> Worker::compute(model::ObjectId id, model::FeatureId feature) {
  const auto query = plan_.computed_features.find(feature);
  if (query == plan_.computed_features.end() || structure_findings_->reached_limit) return std::nullopt;
  const Builder& builder = plan_.binding.builder();
  std::vector<model::Value> values;
  try {
    renew_limits(evaluation_.rewriter());
    const Term value = evaluation_.run(query->second, std::array{Term::handle(id)});
    if (const std::optional<Failure> failure = evaluation_.failure_of(query->second, value)) {
      structure_findings_->faults.push_back(
          {"multiplicity", subject_of(plan_.binding.model, id),
           plan_.binding.metamodel.feature_name(feature) + " is invalid: " + failure->reason});
      return std::nullopt;
    }
    const Term stream = evaluation_.rewriter().store().apply(builder.symbol("asStream", 1), {value});
    const bool is_whole = for_each_element(builder, evaluation_, stream, [&](Term element) {
      values.push_back(element.is_handle() ? model::Value::object(element.handle_value()) : model::Value());
      return true;
    });
    if (is_whole) return values;
  } catch (const LimitReached& limit) {
    structure_findings_->error = {
        .span = query->second.span,
        .message = "computing " + plan_.binding.metamodel.feature_name(feature) + ": " + limit.what()};
    structure_findings_->reached_limit = true;
  }
  return std::nullopt;
}

std::vector<Findings> Worker::check_generated(Report& report) {
  const Binding& binding = plan_.binding;
  Store& store = evaluation_.rewriter().store();
  std::vector<Findings> findings(plan_.invariants.size());
  std::size_t count = 0;
  const auto visit = [&](Term object) {
    if (object.is_handle()) return true;
    if (count == most_generated) {
      throw LimitReached(Limit::Size, "the equations make over a million objects; only so many are checked");
    }
    ++report.objects_in_all_shards;
    if (!report.shard.holds(count++)) return true;
    ++report.objects;
    const Root kept(store, object);
    const Term name =
        evaluation_.rewriter().reduce(store.apply(binding.builder().symbol("classOf", 1), {object}));
    const model::ClassifierId type =
        name.symbol() == string_symbol ? binding.types.class_named(store.text_of(name)) : model::no_id;
    if (type == model::no_id)
      type_error({}, "`classOf` gives one of the equations' objects no class of the metamodel");
    for (std::size_t index = 0; index < findings.size(); ++index) {
      const bool applies = binding.metamodel.conforms(type, binding.metamodel.invariants[index].context);
      if (applies && !findings[index].error) judge(index, kept.get(), findings[index]);
    }
    evaluation_.rewriter().restart();
    return true;
  };
  try {
    if (!for_each_element(binding.builder(), evaluation_,
                          store.apply(binding.builder().symbol("everything", 0)), visit)) {
      type_error({}, "the equations' `roots` or `children` gave something that is no stream of objects");
    }
  } catch (const Refusal& refusal) {
    report.errors.push_back(refusal.diagnostic());
  } catch (const LimitReached& limit) {
    report.errors.push_back({.message = limit.what()});
    report.structure_reached_limit = true;
  }
  return findings;
}

}  // namespace lazuli::ocl
