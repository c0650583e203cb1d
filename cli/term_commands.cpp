#include "cli/term_commands.h"

#include "cli/stopwatch.h"
#include "cli/trace/profile.h"
#include "cli/trace/wording.h"
#include "engine/modules/statement_check.h"
#include "strategies/trace/tracer.h"

namespace lazuli {
namespace {

constexpr std::string_view separator = "==========================================\n";

std::ostream& operator<<(std::ostream& out, const Stopwatch::Reading& time) {
  return out << time.cpu_microseconds / 1000 << "ms cpu (" << time.real_microseconds / 1000 << "ms real)";
}

std::string rate_of(std::uint64_t rewrites, const Stopwatch::Reading& time) {
  if (time.cpu_microseconds < 1000) return "~";
  return std::to_string(static_cast<std::uint64_t>(1e6 * static_cast<double>(rewrites) /
                                                   static_cast<double>(time.cpu_microseconds)));
}

PaintOptions paint_options(const OpenModule& module, const Settings& settings) {
  return {.print = settings.print, .variables = module.variables()};
}

}  // namespace

void TermCommands::print(Term term) {
  try {
    module_.printer(settings_.print).print(out_, module_.rewriter().store(), term);
  } catch (const LimitReached&) {
    out_ << " ...\n";
    throw;
  }
}

Term TermCommands::reduce(Expression expression) {
  Rewriter& rewriter = module_.rewriter();
  rewriter.restart();
  const Term term = rewriter.store().build(std::exchange(expression, {}));
  if (settings_.show_command) {
    out_ << separator << "reduce in " << module_.module().name << " : ";
    print(term);
    out_ << " .\n";
  }
  out_.flush();
  const Stopwatch stopwatch;
  const Term result = settings_.trace ? reduce_with_trace(term) : rewriter.reduce(term);
  if (settings_.show_stats) {
    const Stopwatch::Reading time = stopwatch.read();
    out_ << "rewrites: " << rewriter.rewrites();
    if (settings_.show_timing)
      out_ << " in " << time << " (" << rate_of(rewriter.rewrites(), time) << " rewrites/second)";
    out_ << '\n';
  }
  out_ << "result " << module_.signature().sorts().name(rewriter.store().sort_of(result)) << ": ";
  print(result);
  out_ << '\n';
  if (settings_.profile) write_profile(rewriter, out_);
  return result;
}

Term TermCommands::reduce_with_trace(Term term) {
  const std::unique_ptr<TraceWriter> writer =
      make_text_writer(out_, {settings_.trace_brief, settings_.colour});
  Tracer tracer(module_.rewriter(),
                {.condition_depth = settings_.trace_conditions ? TraceOptions::unlimited : 0,
                 .shows_builtins = settings_.trace_builtins,
                 .paint = paint_options(module_, settings_)},
                writer->sink());
  return module_.rewriter().reduce(term);
}

void TermCommands::explain(Term result) {
  const std::vector<StuckCall> calls =
      explain_stuck(module_.rewriter(), result, paint_options(module_, settings_));
  if (calls.empty()) out_ << "nothing is stuck: no defined operator is left in an eager position\n";
  for (const StuckCall& call : calls) {
    for (const std::string& line : lines_of(call)) out_ << line << '\n';
  }
}

void TermCommands::hint(Term result, const Span& span, Diagnostics& diagnostics) {
  std::vector<StuckCall> calls = explain_stuck(module_.rewriter(), result, paint_options(module_, settings_));
  if (calls.empty()) return;
  StuckCall& call = calls.front();
  const bool has_more = calls.size() > 1 || call.equations.size() > 1;
  call.equations.resize(std::min<std::size_t>(call.equations.size(), 1));
  call.other_equations = 0;
  std::vector<std::string> lines = lines_of(call);
  const std::string message =
      "the result is " + lines.front() + (has_more ? "; 'why TERM .' tells more" : "");
  lines.erase(lines.begin());
  for (std::string& line : lines) line.erase(0, 2);
  diagnostics.add({Severity::Note, span, message, lines});
}

bool TermCommands::parse(const Phrase& phrase, Diagnostics& diagnostics) {
  const std::optional<Expression> expression = module_.parser().parse_term(phrase, diagnostics);
  if (!expression) return false;
  const Signature& signature = module_.signature();
  out_ << signature.sorts().name(signature.sort_of(*expression)) << ": "
       << module_.printer(settings_.print).to_string(*expression) << '\n';
  return true;
}

bool TermCommands::match(const Phrase& phrase, std::optional<int> most, Diagnostics& diagnostics) {
  const std::optional<MatchProblem> problem = module_.parser().parse_match(phrase, diagnostics);
  if (!problem) return false;
  check_match(problem->pattern, problem->conditions, phrase);
  Rewriter& rewriter = module_.rewriter();
  rewriter.restart();
  const Term subject = rewriter.store().build(problem->subject);
  if (settings_.show_command) echo_match(*problem, subject, most);
  out_.flush();
  if (most == 0) return true;

  const Stopwatch stopwatch;
  const auto print_decision_time = [&] {
    if (settings_.show_timing) out_ << "Decision time: " << stopwatch.read() << '\n';
  };
  std::uint64_t count = 0;
  rewriter.match(problem->pattern, subject, problem->conditions, [&](std::span<const Binding> bindings) {
    if (count == 0) print_decision_time();
    print_matcher(++count, bindings);
    return !most || count < static_cast<std::uint64_t>(*most);
  });
  if (count > 0) return true;
  print_decision_time();
  out_ << "No match.\n";
  return true;
}

void TermCommands::echo_match(const MatchProblem& problem, Term subject, std::optional<int> most) {
  out_ << separator << "match " << (most ? "[" + std::to_string(*most) + "] " : "") << "in "
       << module_.module().name << " : ";
  print(module_.rewriter().store().build(problem.pattern));
  out_ << " <=? ";
  print(subject);
  Printer& printer = module_.printer(settings_.print);
  std::string_view joint = " such that ";
  for (const Condition& condition : problem.conditions) {
    out_ << std::exchange(joint, " /\\ ") << printer.to_string(condition.left);
    if (condition.form == Condition::Form::HasSort) {
      out_ << " : " << module_.signature().sorts().name(condition.sort);
    } else {
      out_ << (condition.form == Condition::Form::Match ? " := " : " = ")
           << printer.to_string(condition.right);
    }
  }
  out_ << " .\n";
}

void TermCommands::print_matcher(std::uint64_t number, std::span<const Binding> bindings) {
  out_ << "\nMatcher " << number << '\n';
  if (bindings.empty()) out_ << "empty substitution\n";
  for (const Binding& binding : bindings) {
    print(binding.variable);
    out_ << " --> ";
    print(binding.value);
    out_ << '\n';
  }
}

}  // namespace lazuli
