// Follows a program's flows. Calls and loops are on stacks of its own, so recursion needs no C stack.
#include "mola/run/machine.h"

#include <absl/strings/str_cat.h>

#include <cmath>

#include "engine/source/utf8.h"
#include "mola/run/turns.h"

namespace lazuli::mola {
namespace {

using model::ObjectId;
using ocl::type_error;

constexpr std::size_t deepest_call = 1'000'000;
constexpr std::size_t callers_named = 5;

bool is_utf8(std::string_view text) {
  while (const std::size_t length = utf8_sequence_length(text)) text.remove_prefix(length);
  return text.empty();
}

bool fits(const ExternalResult& value, const ocl::Type& type) {
  using Kind = ocl::Type::Kind;
  if (const auto* real = std::get_if<double>(&value)) return type.is(Kind::Real) && std::isfinite(*real);
  if (const auto* text = std::get_if<std::string>(&value)) return type.is(Kind::String) && is_utf8(*text);
  if (std::holds_alternative<std::int64_t>(value)) return type.is(Kind::Integer) || type.is(Kind::Real);
  return type.is(Kind::Boolean) || std::holds_alternative<std::monostate>(value);
}

class Machine {
 public:
  Machine(const Program& program, ocl::Session& session, const RewriterOptions& options)
      : program_(program),
        editor_(session.open_for_changes(), session.live_index(), program.source->name()),
        objects_(editor_.objects()),
        queries_(program, session.binding(), editor_, options),
        slots_(queries_.slots()),
        loaded_bytes_(objects_.bytes_used()) {}

  Counts run() {
    enter(program_.diagrams[program_.main]);
    while (!frames_.empty()) {
      Frame& frame = frames_.back();
      step_ = &frame.diagram->steps[frame.next++];
      check_limits();
      close_loops(frame.loops + step_->depth);
      take_step();
    }
    editor_.finish();
    return {applications_, queries_.rewriter().rewrites()};
  }

  Span place() const { return step_ != nullptr ? step_->span : Span(); }

  // The innermost calls that led to the step at hand.
  std::vector<std::string> callers() const {
    std::vector<std::string> notes;
    for (std::size_t i = frames_.size(); i-- > 1 && notes.size() < callers_named;) {
      const Span& call = frames_[i - 1].diagram->steps[frames_[i - 1].next - 1].span;
      notes.push_back(absl::StrCat("in ", frames_[i].diagram->name, ", called on line ",
                                   call.file->position_of(call.begin).line));
    }
    return notes;
  }

 private:
  struct Frame {
    const Diagram* diagram;
    std::size_t slots;  // Where its own begin, in the slots and in the loops.
    std::size_t loops;
    std::size_t next = 0;
  };

  void take_step() {
    switch (step_->kind) {
      case Step::Kind::Rule: return try_rule(program_.rules[step_->item]);
      case Step::Kind::Enter: return open_loop(program_.loops[step_->item]);
      case Step::Kind::Next: return take_turn(loops_.back());
      case Step::Kind::Call: return call(program_.calls[step_->item]);
      case Step::Kind::ExternalCall: return call(program_.external_calls[step_->item]);
      case Step::Kind::Evaluate: queries_.value(static_cast<QueryId>(step_->item)); return;
      case Step::Kind::Jump: return jump();
      case Step::Kind::End: return leave();
    }
  }

  void jump() { frames_.back().next = step_->target; }

  // A step counts as a rewrite, so that a loop that evaluates nothing meets that limit too.
  void check_limits() {
    Watchdog& watchdog = queries_.rewriter().store().watchdog();
    const Limits& limits = watchdog.limits();
    if (++steps_ % 64 == 0) watchdog.check();
    if (limits.max_rewrites && steps_ + queries_.rewriter().rewrites() > *limits.max_rewrites) {
      throw LimitReached(Limit::Rewrites, absl::StrCat("the limit of ", *limits.max_rewrites,
                                                       " rewrites (--max-rewrites) was reached"));
    }
    // An array that grows is there twice for a moment.
    const std::size_t model = 2 * (objects_.bytes_used() - loaded_bytes_) + editor_.index().bytes_used();
    if (model + slots_.bytes_used() + loop_bytes_ > limits.max_memory) watchdog.out_of_memory();
  }

  void open_loop(const Loop& loop) {
    loop_bytes_ += loops_.emplace_back(loop, queries_, editor_).bytes_used();
  }

  void close_loops(std::size_t remaining) {
    for (; loops_.size() > remaining; loops_.pop_back()) loop_bytes_ -= loops_.back().bytes_used();
  }

  void try_rule(const Rule& rule) {
    require_references(rule.search);
    if (rule.search.query && !queries_.first_match(*rule.search.query, match_)) return jump();
    apply(rule);
  }

  void take_turn(Turns& turns) {
    const Rule& head = turns.loop().head;
    turns.restore_elements();
    if (turns.will_search()) require_references(head.search);
    const std::size_t bytes = turns.bytes_used();
    const bool has_match = turns.next(match_);
    loop_bytes_ += turns.bytes_used() - bytes;
    if (has_match) return apply(head);
    turns.restore_elements();
    jump();
  }

  void require_references(const Search& search) const {
    for (const Use& reference : search.references) object_of(reference);
  }

  ObjectId object_of(const Use& use) const {
    const Term value = slots_.get(use.slot);
    if (value && !objects_.object(value.handle_value()).is_destroyed) return value.handle_value();
    type_error(use.span, "`@" + frames_.back().diagram->slots[use.slot].name + "` " +
                             (value ? "has been deleted" : "is NULL") + ", where an object is needed");
  }

  void apply(const Rule& rule) {
    for (std::size_t i = 0; i < rule.search.matched.size(); ++i)
      slots_.set(rule.search.matched[i], Term::handle(match_[i]));
    const Actions& actions = rule.actions;
    editor_.begin_rule();
    ++applications_;
    for (const Creation& creation : actions.creations)
      slots_.set(creation.slot, Term::handle(editor_.create(creation.type, objects_of(creation.ends))));
    // An assignment may point a variable elsewhere, but links and deletions concern the objects that matched.
    ends_.clear();
    for (const auto* links : {&actions.deleted_links, &actions.created_links}) {
      for (const LinkChange& link : *links) ends_.push_back({object_of(link.from), object_of(link.to)});
    }
    const std::vector<ObjectId> doomed = objects_of(actions.deletions);

    for (const Assignment& assignment : actions.assignments) assign(assignment);
    auto ends = ends_.begin();
    for (const LinkChange& link : actions.deleted_links) {
      const auto [from, to] = *ends++;
      editor_.unlink(from, link.role, to, link.span);
    }
    for (const LinkChange& link : actions.created_links) {
      const auto [from, to] = *ends++;
      editor_.link(from, link.role, to, link.span);
    }
    for (std::size_t i = 0; i < doomed.size(); ++i) editor_.destroy(doomed[i], actions.deletions[i].span);
    for (const Creation& creation : actions.creations) {
      if (!creation.ends.empty())
        editor_.settle_link(slots_.get(creation.slot).handle_value(), creation.span);
    }
  }

  std::vector<ObjectId> objects_of(const std::vector<Use>& uses) const {
    std::vector<ObjectId> objects;
    objects.reserve(uses.size());
    for (const Use& use : uses) objects.push_back(object_of(use));
    return objects;
  }

  void assign(const Assignment& assignment) {
    if (assignment.attribute == model::no_id)
      return slots_.set(assignment.target.slot, queries_.value(assignment.value));
    const ObjectId object = object_of(assignment.target);
    editor_.assign(object, assignment.attribute, queries_.stored_value(assignment.value),
                   program_.queries[assignment.value].plain.span);
  }

  void enter(const Diagram& diagram) {
    if (frames_.size() == deepest_call) {
      throw LimitReached(Limit::Stack,
                         "calls are nested a million deep, so a recursion probably does not end");
    }
    frames_.push_back({&diagram, slots_.size(), loops_.size()});
    slots_.use_frame(slots_.size(), diagram.slots.size());
  }

  void call(const Call& call) {
    std::deque<Root> values;
    for (const Argument& argument : call.arguments)
      values.emplace_back(queries_.rewriter().store(), queries_.value(argument.value));
    enter(program_.diagrams[call.diagram]);
    for (SlotId slot = 0; slot < values.size(); ++slot) slots_.set(slot, values[slot].get());
  }

  void leave() {
    close_loops(frames_.back().loops);
    if (frames_.size() == 1) return frames_.clear();
    const Frame& caller = frames_[frames_.size() - 2];
    const std::vector<Argument>& arguments =
        program_.calls[caller.diagram->steps[caller.next - 1].item].arguments;
    std::vector<Term> values;
    for (SlotId slot = 0; slot < arguments.size(); ++slot) values.push_back(slots_.get(slot));
    frames_.pop_back();
    slots_.use_frame(caller.slots, caller.diagram->slots.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (const std::optional<Use>& variable = arguments[i].variable) copy_back(values[i], *variable);
    }
  }

  // The variable may be of a subclass of the parameter's class.
  void copy_back(Term value, const Use& variable) {
    const Slot& slot = frames_.back().diagram->slots[variable.slot];
    if (value && value.is_handle() && !objects_.is_kind_of(value.handle_value(), slot.type->classifier)) {
      type_error(variable.span, "the call gave back an object of class " +
                                    objects_.class_of(value.handle_value()).name + ", but `@" + slot.name +
                                    "` is of class " + to_string(*slot.type));
    }
    slots_.set(variable.slot, value);
  }

  void call(const ExternalCall& call) {
    std::vector<model::Value> arguments;
    arguments.reserve(call.arguments.size());
    for (const QueryId argument : call.arguments) arguments.push_back(queries_.stored_value(argument));
    editor_.prepare_for({.is_unknown = true});
    const ExternalResult result = call.function(arguments);
    if (!call.result) return;
    if (!fits(result, *call.result_type))
      type_error(step_->span, "the result of `" + call.name + "` is no " + to_string(*call.result_type));
    slots_.set(*call.result, queries_.term_of(result));
  }

  const Program& program_;
  Editor editor_;
  const model::ObjectStore& objects_;
  Queries queries_;
  Slots& slots_;
  std::size_t loaded_bytes_;
  std::deque<Frame> frames_;
  std::deque<Turns> loops_;
  std::size_t loop_bytes_ = 0;
  const Step* step_ = nullptr;
  std::uint64_t steps_ = 0;
  std::uint64_t applications_ = 0;
  Match match_;
  std::vector<std::array<ObjectId, 2>> ends_;
};

}  // namespace

std::optional<Counts> run(const Program& program, ocl::Session& session, const RewriterOptions& options,
                          Diagnostics& diagnostics) {
  Machine machine(program, session, options);
  try {
    return machine.run();
  } catch (const ocl::Refusal& refusal) {
    diagnostics.error(refusal.span().file ? refusal.span() : machine.place(), refusal.what(),
                      machine.callers());
    return std::nullopt;
  } catch (const LimitReached& limit) {
    throw StoppedAt(limit, machine.place());
  }
}

}  // namespace lazuli::mola
