#include "mola/compile/flow.h"

#include <algorithm>
#include <map>
#include <set>

namespace lazuli::mola {
namespace {

using ocl::type_error;
using syntax::Statement;

class Layout {
 public:
  std::vector<FlowStep> run(const syntax::Diagram& diagram) {
    open_.emplace_back();
    add_all(diagram.statements);
    for (const std::size_t step : open_.back().to_next) aim(step);
    add(Step::Kind::End, diagram.name.span);
    for (const auto& [step, loops] : gotos_) resolve(steps_[step], loops);
    return std::move(steps_);
  }

 private:
  using Loops = std::vector<const Statement*>;

  // The steps that wait for the end of a loop's turn and of the loop itself; outermost, of the diagram.
  struct Open {
    std::vector<std::size_t> to_next;
    std::vector<std::size_t> to_exit;
  };

  struct Label {
    std::size_t step;
    const Statement* loop;
  };

  std::size_t add(Step::Kind kind, const Span& span, const Statement* statement = nullptr) {
    steps_.push_back({{.kind = kind, .span = span, .depth = loops_.size()}, statement});
    return steps_.size() - 1;
  }
  std::size_t add(Step::Kind kind, const Statement& statement) {
    return add(kind, statement.span, &statement);
  }

  // At the step that is added next.
  void aim(std::size_t step) { steps_[step].step.target = steps_.size(); }

  void add_all(const std::vector<Statement>& statements) {
    for (const Statement& statement : statements) add_one(statement);
  }

  void add_one(const Statement& statement) {
    switch (statement.kind) {
      case Statement::Kind::Rule: open_.back().to_next.push_back(add(Step::Kind::Rule, statement)); break;
      case Statement::Kind::Choice: add_choice(statement); break;
      case Statement::Kind::Foreach:
      case Statement::Kind::While: add_loop(statement); break;
      case Statement::Kind::Call: add(Step::Kind::Call, statement); break;
      case Statement::Kind::Label: add_label(statement.label); break;
      case Statement::Kind::Goto: gotos_.emplace_back(add(Step::Kind::Jump, statement), loops_); break;
      case Statement::Kind::End: add(Step::Kind::End, statement); break;
      case Statement::Kind::Continue:
      case Statement::Kind::Exit:
        if (loops_.empty()) type_error(statement.span, "this stands in no loop; `end` ends a diagram");
        (statement.kind == Statement::Kind::Exit ? open_.back().to_exit : open_.back().to_next)
            .push_back(add(Step::Kind::Jump, statement));
    }
  }

  void add_choice(const Statement& statement) {
    const std::size_t rule = add(Step::Kind::Rule, statement);
    add_all(statement.body);
    const std::size_t merge = add(Step::Kind::Jump, statement.span);
    aim(rule);
    add_all(statement.otherwise);
    aim(merge);
  }

  void add_loop(const Statement& statement) {
    add(Step::Kind::Enter, statement);
    loops_.push_back(&statement);
    const std::size_t next = add(Step::Kind::Next, statement);
    open_.push_back({.to_exit = {next}});
    add_all(statement.body);
    open_.back().to_next.push_back(add(Step::Kind::Jump, statement.span));
    for (const std::size_t step : open_.back().to_next) steps_[step].step.target = next;
    for (const std::size_t step : open_.back().to_exit) aim(step);
    open_.pop_back();
    loops_.pop_back();
  }

  void add_label(const syntax::Name& name) {
    if (!labels_.emplace(name.text, Label{steps_.size(), loops_.empty() ? nullptr : loops_.back()}).second)
      type_error(name.span, "the diagram already has a label " + name.quoted());
  }

  void resolve(FlowStep& jump, const Loops& around) const {
    const syntax::Name& name = jump.statement->label;
    const auto found = labels_.find(name.text);
    if (found == labels_.end()) {
      std::vector<std::string> names;
      for (const auto& [text, label] : labels_) names.push_back(text);
      type_error(name.span, "the diagram has no label " + name.quoted() + ocl::suggestion(name.text, names));
    }
    if (found->second.loop != nullptr && std::ranges::count(around, found->second.loop) == 0)
      type_error(name.span, "a flow cannot enter a loop from outside; put the label before the loop");
    jump.step.target = found->second.step;
  }

  std::vector<FlowStep> steps_;
  Loops loops_;
  std::vector<Open> open_;
  std::map<std::string, Label> labels_;
  std::vector<std::pair<std::size_t, Loops>> gotos_;
};

Known after_match(Known known, const syntax::Rule& rule, const Scope& scope) {
  for (const syntax::Element& element : rule.elements) {
    const std::optional<SlotId> slot = scope.find(element.name.text);
    const bool is_deleted = element.action == syntax::Action::Delete;
    if (!slot || element.action == syntax::Action::Not || (element.name.is_reference && !is_deleted))
      continue;
    known[*slot] = is_deleted ? Knowledge::Deleted : Knowledge::Sure;
  }
  return known;
}

Knowledge merged(Knowledge one, Knowledge other) {
  if (one == other) return one;
  return std::max(one, other) < Knowledge::Perhaps ? Knowledge::Deleted : Knowledge::Perhaps;
}

// Every turn of a loop starts from what was known before the loop, so the flows back to its head add nothing.
void spread_knowledge(std::vector<FlowStep>& steps, const Scope& scope) {
  std::set<std::size_t> waiting;
  const auto flow = [&](std::size_t to, Known known) {
    std::optional<Known>& there = steps[to].known;
    if (there) std::ranges::transform(known, *there, known.begin(), merged);
    if (there == known) return;
    there = std::move(known);
    waiting.insert(to);
  };
  flow(0, Known(scope.size(), Knowledge::Never));
  while (!waiting.empty()) {
    const std::size_t index = waiting.extract(waiting.begin()).value();
    const Step& step = steps[index].step;
    const Known known = steps[index].known.value_or(Known());
    const bool matches = step.kind == Step::Kind::Rule || step.kind == Step::Kind::Next;
    if (matches) {
      flow(index + 1, after_match(known, steps[index].statement->rule, scope));
    } else if (step.kind != Step::Kind::Jump && step.kind != Step::Kind::End) {
      flow(index + 1, known);
    }
    if ((matches || step.kind == Step::Kind::Jump) && steps[step.target].step.kind != Step::Kind::Next)
      flow(step.target, known);
  }
}

}  // namespace

std::vector<FlowStep> lay_out_flow(const syntax::Diagram& diagram, const Scope& scope,
                                   Diagnostics& diagnostics) {
  std::vector<FlowStep> steps = Layout().run(diagram);
  spread_knowledge(steps, scope);
  bool was_reached = true;
  for (const FlowStep& each : steps) {
    if (each.statement == nullptr) continue;
    if (was_reached && !each.known) diagnostics.error(each.step.span, "no flow leads to this statement");
    was_reached = each.known.has_value();
  }
  return steps;
}

}  // namespace lazuli::mola
