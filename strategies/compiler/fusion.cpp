#include "strategies/compiler/fusion.h"

#include <algorithm>

#include "strategies/compiler/static_match.h"

namespace lazuli {
namespace {

constexpr std::size_t most_fused_equations = 12;
constexpr std::size_t most_unfoldings = 80;  // On one path through a procedure.
constexpr std::size_t most_fused_instructions = 900;

// A call that waits for one of its arguments.
struct Frame {
  SymbolId symbol;
  std::vector<Term> arguments;
  int hole;
};

// One path through the procedure.
struct Path {
  std::vector<Frame> context;                              // Outermost first.
  std::vector<std::pair<SymbolId, std::size_t>> unfolded;  // With the depth of the context.
};

class Fusion {
 public:
  explicit Fusion(ExpressionCompiler& expressions)
      : expressions_(expressions),
        program_(expressions.program()),
        survey_(program_.survey()),
        emitter_(expressions.emitter()) {}

  // Reduces the eager arguments, the producers among them last, and then tries the equations.
  void enter(Path path, SymbolId symbol, std::vector<Term> arguments) {
    std::optional<int> producer;
    for (int index : program_.operator_of(symbol).strategy.stages.front()) {
      if (expressions_.is_value(arguments[index])) continue;
      const ExpressionCompiler::Pending siblings(expressions_, arguments, index);
      if (!is_fusible(path, arguments[index])) {
        arguments[index] = evaluate(path, arguments[index]);
        if (!emitter_.is_reachable()) return;
      } else if (!producer) {
        producer = index;
      }
    }
    if (producer) {
      const Term argument = arguments[*producer];
      path.context.push_back({symbol, std::move(arguments), *producer});
      return drive(std::move(path), argument);
    }
    const Term application = expressions_.make(symbol, arguments);
    if (survey_.is_constructor(symbol)) return drive(std::move(path), application);
    unfold(std::move(path), application);
  }

 private:
  static std::vector<Term> waiting_in(const Path& path) {
    std::vector<Term> terms;
    for (const Frame& frame : path.context) {
      for (int index = 0; index < std::ssize(frame.arguments); ++index) {
        if (index != frame.hole) terms.push_back(frame.arguments[index]);
      }
    }
    return terms;
  }

  bool is_fusible(const Path& path, Term term) {
    if (expressions_.is_large(term) || !survey_.produces(term) || !expressions_.is_fresh(term)) return false;
    const ExpressionCompiler::Pending waiting(expressions_, waiting_in(path));
    return survey_.is_constructor(term.symbol()) || !expressions_.needed_later().contains(term);
  }

  Term evaluate(const Path& path, Term term) {
    const ExpressionCompiler::Pending waiting(expressions_, waiting_in(path));
    return expressions_.evaluate(term);
  }

  Term plug(const Path& path, Term term) {
    for (auto frame = path.context.rbegin(); frame != path.context.rend(); ++frame) {
      std::vector<Term> arguments = frame->arguments;
      arguments[frame->hole] = term;
      term = expressions_.make(frame->symbol, arguments);
    }
    return term;
  }

  // Leaves the rest to another procedure, which is compiled only if it is ever called.
  void leave(const Path& path, Term term) {
    if (emitter_.is_reachable())
      emitter_.return_value(reduce_specialised(expressions_, plug(path, term), true));
  }

  // Leaves the rest to the operators' own procedures.
  void give_up(const Path& path, Term term) {
    emitter_.return_value(expressions_.reduce_by_call(plug(path, term), true));
  }

  // Reduces the term in the innermost hole, and goes on with what waits for it.
  void drive(Path path, Term term) {
    if (!emitter_.is_reachable()) return;
    if (path.context.empty()) return emitter_.return_value(expressions_.reduce(term, true));
    if (expressions_.is_value(term)) {
      Frame frame = std::move(path.context.back());
      path.context.pop_back();
      frame.arguments[frame.hole] = term;
      return enter(std::move(path), frame.symbol, std::move(frame.arguments));
    }
    if (!is_fusible(path, term)) return drive(path, evaluate(path, term));
    if (program_.operator_of(term.symbol()).primitive == Primitive::If) return choose(path, term);
    enter(std::move(path), term.symbol(), expressions_.arguments_of(term));
  }

  // Going on here repeats the context's code, which pays only if something is known of the term.
  void drive_branch(const Path& path, Term term) {
    if (!emitter_.is_reachable()) return;
    if (path.context.empty() || survey_.produces(term) || survey_.is_constructor(term.symbol()))
      return drive(path, term);
    leave(path, evaluate(path, term));
  }

  void choose(const Path& path, Term term) {
    const ExpressionCompiler::Outcomes outcomes = {emitter_.new_label(), emitter_.new_label(),
                                                   emitter_.new_register()};
    std::vector<Term> arguments = expressions_.arguments_of(term);
    {
      const ExpressionCompiler::Pending waiting(expressions_, waiting_in(path));
      const ExpressionCompiler::Pending arms(expressions_, arguments, 0);
      expressions_.decide(arguments[0], outcomes);
    }
    drive_branch(path, arguments[1]);
    emitter_.place(outcomes.if_false);
    drive_branch(path, arguments[2]);
    emitter_.cold(outcomes.if_stuck, [&] {
      arguments[0] = expressions_.placeholder_for(outcomes.stuck_value, expressions_.kind_of(arguments[0]));
      give_up(path, expressions_.make(term.symbol(), arguments));
    });
  }

  // Whether to start another procedure here: where a loop begins, or has come round.
  bool is_due_to_leave(const Path& path, SymbolId symbol) {
    if (path.unfolded.empty()) return false;
    if (path.unfolded.size() >= most_unfoldings || emitter_.size() > most_fused_instructions) return true;
    if (!survey_.loops(symbol)) return false;
    return std::ranges::count(path.unfolded, std::pair(symbol, path.context.size())) > 0 ||
           std::ranges::none_of(path.unfolded, [&](const auto& each) { return survey_.loops(each.first); });
  }

  void unfold(Path path, Term application) {
    const SymbolId symbol = application.symbol();
    // The outermost call ends the fusion, and its right side starts the next.
    if (!path.context.empty() && (is_due_to_leave(path, symbol) || expressions_.is_large(application)))
      return leave(path, application);
    const std::vector<Candidate> candidates = candidates_for(expressions_, application);
    if (candidates.size() > most_fused_equations) return give_up(path, application);
    // Every turn of a loop must meet the limits once.
    const SymbolId busy = path.unfolded.empty() || path.context.empty() ? symbol : no_symbol;
    path.unfolded.emplace_back(symbol, path.context.size());

    const bool has_conditions = std::ranges::any_of(candidates, &Candidate::has_conditions);
    const Label unusual = emitter_.new_label();
    const Label stuck = has_conditions ? emitter_.new_label() : unusual;
    auto conclude = [&](const Row& row) {
      const Term right = RuleCompiler::rewrite(expressions_, row, busy);
      if (candidates.size() == 1) return drive(path, right);
      drive_branch(path, right);
    };
    RuleCompiler(expressions_, conclude).dispatch(rows_for(expressions_, candidates, unusual), stuck);
    emitter_.cold(unusual, [&] { give_up(path, application); });
    if (!has_conditions) return;
    emitter_.cold(stuck, [&] {
      const Operand value = expressions_.stuck(application);
      if (path.context.empty()) return emitter_.return_value(value);
      give_up(path, expressions_.placeholder_for(value, expressions_.kind_of(application)));
    });
  }

  ExpressionCompiler& expressions_;
  Program& program_;
  Survey& survey_;
  Emitter& emitter_;
};

}  // namespace

void compile_nest(ExpressionCompiler& expressions, const Nest& nest) {
  const Term application = receive_nest(expressions, nest);
  Fusion(expressions).enter({}, application.symbol(), expressions.arguments_of(application));
}

}  // namespace lazuli
