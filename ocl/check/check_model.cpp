#include "ocl/check/check_model.h"

#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <map>
#include <mutex>
#include <system_error>
#include <thread>

#include "ocl/check/plan.h"
#include "ocl/check/worker.h"

namespace lazuli::ocl {
namespace {

// Under `ulimit -v`, the threads share the addresses that one would have had.
CheckOptions fitted(CheckOptions options, std::size_t tasks) {
  constexpr std::size_t least_addresses = std::size_t{256} << 20;  // With a stack, and an arena for malloc.
  options.jobs = std::clamp<std::size_t>(tasks, 1, std::max<std::size_t>(options.jobs, 1));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit allowed{};
    if (getrlimit(resource, &allowed) != 0 || allowed.rlim_cur == RLIM_INFINITY) continue;
    options.jobs = std::clamp<std::size_t>(allowed.rlim_cur / least_addresses, 1, options.jobs);
    std::size_t& memory = options.evaluation.limits.max_memory;
    memory = std::min<std::size_t>(memory, allowed.rlim_cur / 8 / options.jobs);
  }
  return options;
}

// Runs the plan's tasks on some threads. Each task's findings have a place of their own.
class Crew {
 public:
  Crew(const CheckPlan& plan, const CheckOptions& options)
      : plan_(plan), options_(fitted(options, plan.tasks.size())), findings_(plan.tasks.size()) {
    for (const CheckPlan::Task& task : plan.tasks) total_ += task.objects.size();
  }

  std::vector<Findings> run() {
    {
      std::vector<std::jthread> helpers;
      try {
        while (helpers.size() + 1 < options_.jobs) helpers.emplace_back([this] { work(); });
      } catch (const std::system_error&) {
        // The threads that the system gave do all the work.
      }
      work();
    }
    if (failure_) std::rethrow_exception(failure_);
    return std::move(findings_);
  }

 private:
  void work() {
    try {
      Worker worker(plan_, options_.evaluation, options_.take);
      for (std::size_t index = next_++; index < plan_.tasks.size(); index = next_++) {
        const CheckPlan::Task& task = plan_.tasks[index];
        if (!is_abandoned(task.invariant, index)) findings_[index] = worker.perform(task);
        const std::lock_guard lock(mutex_);
        if (findings_[index].error) {
          std::size_t& first = first_failures_.try_emplace(task.invariant, index).first->second;
          first = std::min(first, index);
        }
        done_ += task.objects.size();
        if (options_.progress) options_.progress(done_, total_);
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
      next_ = plan_.tasks.size();
    }
  }

  // An invariant that reached a limit on one object would most likely reach it on thousands.
  bool is_abandoned(std::size_t invariant, std::size_t task) {
    const std::lock_guard lock(mutex_);
    const auto failure = first_failures_.find(invariant);
    return invariant != CheckPlan::structure && failure != first_failures_.end() && failure->second < task;
  }

  const CheckPlan& plan_;
  const CheckOptions options_;
  std::vector<Findings> findings_;
  std::atomic<std::size_t> next_ = 0;
  std::mutex mutex_;  // Guards the rest.
  std::map<std::size_t, std::size_t> first_failures_;
  std::size_t done_ = 0;
  std::size_t total_ = 0;
  std::exception_ptr failure_;
};

template <typename Element>
void move_to_end(std::vector<Element>& from, std::vector<Element>& to) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

void record(Findings& findings, InvariantResult& result) {
  if (result.error) return;
  result.checked += findings.checked;
  result.effort += findings.effort;
  move_to_end(findings.violations, result.violations);
  result.error = findings.error;
  result.reached_limit = findings.reached_limit;
}

// USE's existential invariant holds if it is true of any object, so only then is being false of one no fault.
void settle_existential(const model::Constraint& invariant, const CheckPlan& plan, InvariantResult& result) {
  if (result.error) return;
  if (result.violations.size() < result.checked) result.violations.clear();
  if (result.checked > 0 || !plan.is_first_shard) return;
  const std::string& name = plan.binding.metamodel.classifiers[invariant.context].name;
  result.violations.push_back({.subject = {name, name}, .message = "the class has no objects"});
}

}  // namespace

Report check_model(const Binding& binding, const CheckOptions& options, Diagnostics& warnings) {
  Report report = {.shard = options.shard};
  const CheckPlan plan(binding, report, warnings, options.self);
  std::vector<Findings> findings = Crew(plan, options).run();
  for (std::size_t index = 0; index < findings.size(); ++index) {
    const std::size_t invariant = plan.tasks[index].invariant;
    if (invariant != CheckPlan::structure) {
      record(findings[index], report.invariants[invariant]);
      continue;
    }
    move_to_end(findings[index].faults, report.structure);
    if (findings[index].error && !report.structure_reached_limit)
      report.errors.push_back(*findings[index].error);
    report.structure_reached_limit = report.structure_reached_limit || findings[index].reached_limit;
  }
  if (!binding.is_finite && !options.self) {
    std::vector<Findings> generated = Worker(plan, options.evaluation, options.take).check_generated(report);
    for (std::size_t index = 0; index < generated.size(); ++index)
      record(generated[index], report.invariants[index]);
  }
  for (std::size_t index = 0; index < report.invariants.size(); ++index) {
    const model::Constraint& invariant = binding.metamodel.invariants[index];
    if (invariant.existential) settle_existential(invariant, plan, report.invariants[index]);
  }
  return report;
}

}  // namespace lazuli::ocl
