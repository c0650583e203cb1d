#include "cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <iostream>
#include <map>

#include "cli/arguments.h"
#include "cli/check_command.h"
#include "cli/convert_command.h"
#include "cli/lint_command.h"
#include "cli/manual/manual.h"
#include "cli/ocl_command.h"
#include "cli/run.h"
#include "cli/serve_command.h"
#include "cli/standard_output.h"
#include "cli/trace_command.h"
#include "cli/transform_command.h"

namespace lazuli {
namespace {

constexpr const char* overview = R"text(Examples:
  lazuli examples/sieve.maude        run a file; the same as 'lazuli run FILE'
  lazuli run --timeout 5 a.maude -   run a file, and then standard input
  lazuli ocl 'Set{1..9}->sum()'      evaluate an OCL expression
  lazuli check m.ecore m.xmi m.ocl   check a model
  lazuli                             open the prompt

Exit status: 0 done, 1 a check found a violation, 2 bad input or usage, 3 a limit was reached.
'lazuli COMMAND --help' lists a command's options.)text";

constexpr const char* run_examples = R"(Examples:
  lazuli run examples/sieve.maude
  echo 'reduce in NAT : 2 ^ 100 .' | lazuli run -

Maude's flags -no-banner, -no-wrap, -no-advise, -batch and -no-prelude are accepted.)";

constexpr const char* ocl_examples = R"text(Examples:
  lazuli ocl 'Sequence{1..*}->select(n | n.mod(7) = 0)->first()'
  lazuli ocl -m examples/streams.ocl --take 10 'Sequence{2..*}->sieve()'
  echo '{"expr": "1 + 1"}' | lazuli ocl --batch)text";

constexpr const char* check_examples = R"(Examples:
  lazuli check examples/company/company.use examples/company/rules.ocl examples/company/staff.soil
  lazuli check --format junit --jobs 4 library.ecore books.xmi rules.ocl >report.xml

Exit status: 0 all is well, 1 a violation, 2 bad input or nothing to check, 3 a limit was reached.)";

constexpr const char* transform_examples = R"(Examples:
  lazuli transform flatten.mola -m statechart.ecore -m player.xmi -o flat.xmi
  lazuli transform --timeout 10 --stats flatten.mola -m statechart.ecore -m player.xmi -o -

These files are in examples/mola/statechart. The limits are those of the whole run. After an error or a limit nothing
is written, and no input is ever overwritten.)";

constexpr const char* convert_examples = R"(Examples:
  lazuli convert -m examples/company/company.use -m examples/company/staff.soil -o firm.xmi
  lazuli convert -m library.ecore -m books.xmi -m loans.xmi -o merged.xmi
  lazuli convert -m examples/company/company.use -o firm.ecore

The classes of a USE model go to an .ecore file beside the output. No input is ever overwritten.)";

constexpr const char* lint_examples = R"(Examples:
  lazuli lint examples/sieve.maude
  lazuli lint ocl-spec/*.maude

It looks for patterns in lazy positions, endless recursion, missing cases, overlapping and unreachable equations.
Exit status: 0 no fault, 1 a fault, 2 bad input.)";

constexpr const char* trace_examples = R"text(Examples:
  lazuli trace --brief --steps 20 examples/sieve.maude
  lazuli trace --format html examples/sieve.maude >sieve.html
  lazuli trace --pipeline -e 'Sequence{1..*}->select(n | n.mod(3) = 0)->first()'

⟦ ⟧ marks the redex, and ‹ › a term that is unevaluated in a lazy position.)text";

constexpr const char* serve_examples = R"(Examples:
  lazuli serve
  lazuli serve --port 0

It prints the address to visit, and runs until Ctrl-C.)";

// Adds an option whose text `parse` turns into a value, or into nothing when it is not what `wanted` says.
template <typename Value, typename Parse>
CLI::Option* add_parsed(CLI::App& command, const std::string& name, std::optional<Value>& value, Parse parse,
                        const std::string& wanted) {
  const auto store = [&value, parse, name, wanted](const std::string& text) {
    value = parse(text);
    if (!value) throw CLI::ValidationError(name + " needs " + wanted + ", not '" + text + "'");
  };
  return command.add_option_function<std::string>(name, store)->take_last();
}

template <typename Number>
std::optional<Number> parse_number(const std::string& text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_seconds(const std::string& text) {
  const std::optional<double> seconds = parse_number<double>(text);
  return seconds && *seconds > 0 && std::isfinite(*seconds) ? seconds : std::nullopt;
}

void add_evaluation_options(CLI::App& command, EvaluationOptions& options) {
  command.add_flag("--no-jit", options.no_jit, "Interpret bytecode; generate no native code");
  add_parsed(command, "--max-rewrites", options.max_rewrites, parse_number<std::uint64_t>, "a whole number")
      ->description("Stop an evaluation after this many rewrites")
      ->type_name("N");
  add_parsed(command, "--timeout", options.timeout_seconds, parse_seconds, "a positive number of seconds")
      ->description("Stop an evaluation after this time")
      ->type_name("SECONDS");
  add_parsed(command, "--max-memory", options.max_memory, parse_size, "a size such as 512M or 2G")
      ->description("Stop an evaluation that needs more memory, as in 512M")
      ->type_name("SIZE");
}

void add_model_option(CLI::App& command, std::vector<std::string>& files) {
  command
      .add_option("-m,--model", files,
                  "Load classes (.ecore, .use), objects (XMI, .soil, .cmd), OCL (.ocl) or equations (.maude)")
      ->type_name("FILE")
      ->allow_extra_args(false);
}

// For a command whose only arguments are models, which may then come with or without -m.
void add_model_arguments(CLI::App& command, const std::string& description) {
  command.add_option("FILE")->description(description)->expected(1, -1)->allow_extra_args();
  command.add_option("-m,--model")->description("The same as FILE")->type_name("FILE")->expected(1, -1);
}

// In the order given, which is that of the objects.
std::vector<std::string> model_arguments(const CLI::App& command) {
  std::map<const CLI::Option*, std::size_t> taken = {{command.get_option("FILE"), 0},
                                                     {command.get_option("--model"), 0}};
  std::vector<std::string> files;
  for (const CLI::Option* option : command.parse_order()) {
    if (taken.contains(option)) files.push_back(option->results().at(taken[option]++));
  }
  if (files.empty()) throw CLI::RequiredError("FILE");
  return files;
}

void add_output_option(CLI::App& command, std::string& path) {
  command.add_option("-o,--output", path, "The file to write; - is standard output")
      ->type_name("FILE")
      ->required();
}

void add_run_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<RunOptions>();
  CLI::App& command = *app.add_subcommand("run", "Load Maude modules and execute their commands");
  command.footer(run_examples);
  command
      .add_option("FILE", options->files, "The files, in order; - is standard input; none opens the prompt")
      ->type_name("");
  add_evaluation_options(command, options->evaluation);
  command.add_flag("--no-prelude", options->no_prelude, "Start without the predefined modules");
  command.add_flag("--no-banner", options->no_banner, "Open the prompt without a greeting");
  command.add_flag("-i,--interactive", options->interactive, "Open the prompt after the files");
  command.add_flag("--profile", options->profile, "After each result, count the rewrites by equation");
  command.callback([options, &status] { status = run_files(*options); });
}

void add_ocl_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<OclOptions>();
  CLI::App& command = *app.add_subcommand("ocl", "Evaluate an OCL expression, or open the OCL prompt");
  command.footer(ocl_examples);
  CLI::Option* expression = command.add_option("EXPR", options->expression, "The expression")->type_name("");
  CLI::Option* file =
      command.add_option("-f,--file", options->file, "Read the expression from a file; - is standard input")
          ->type_name("FILE")
          ->excludes(expression);
  add_model_option(command, options->models);
  command.add_option("--self", options->self, "The context object")->type_name("OBJECT");
  command.add_flag("--strict", options->strict, "Compute every collection in full, as standard OCL does");
  command.add_option("--dialect", options->dialect, "The dialect of OCL")
      ->check(CLI::IsMember({"2.4", "1.1", "mola"}));
  add_parsed(command, "--take", options->take, parse_number<std::size_t>, "a whole number")
      ->description("Print at most N elements of each collection")
      ->type_name("N");
  command.add_option("--format", options->format, "The form of the answer")
      ->check(CLI::IsMember({"text", "json"}));
  command.add_flag("--stats", options->stats, "Also report rewrites, times and the calls of each iterator");
  command.add_flag("--emit-maude", options->emit_maude, "Print a Maude file that computes the answer");
  command.add_flag("--batch", options->batch, "Answer JSON requests from standard input, one a line")
      ->excludes(expression, file);
  command.add_option("--library", options->library_folder, "Use an edited copy of ocl-spec")
      ->type_name("FOLDER");
  command.add_flag("--reference", options->reference, "Print every operation of the library, in Markdown");
  add_evaluation_options(command, options->evaluation);
  command.callback([options, &status] { status = run_ocl(*options); });
}

std::optional<std::size_t> parse_jobs(const std::string& text) {
  const std::optional<std::size_t> jobs = parse_number<std::size_t>(text);
  return jobs && *jobs >= 1 && *jobs <= 1024 ? jobs : std::nullopt;
}

void add_check_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<CheckCommandOptions>();
  CLI::App& command = *app.add_subcommand("check", "Check every invariant and multiplicity of some models");
  command.footer(check_examples);
  add_model_arguments(
      command, "Classes (.ecore, .use), objects (XMI, .soil, .cmd), OCL (.ocl) and equations (.maude)");
  command.add_option("--format", options->format, "The form of the report")
      ->check(CLI::IsMember({"text", "json", "junit", "sarif"}));
  add_parsed(command, "-j,--jobs", options->jobs, parse_jobs, "a number from 1 to 1024")
      ->description("Check on N threads")
      ->type_name("N");
  add_parsed(command, "--shard", options->shard, parse_shard, "I/N with I from 1 to N, as in 2/8")
      ->description("Check only the Ith of N parts of the objects")
      ->type_name("I/N");
  command.add_option("--self", options->self, "Check only this object")
      ->type_name("OBJECT")
      ->excludes("--shard");
  add_parsed(command, "--take", options->take, parse_number<std::size_t>, "a whole number")
      ->description("Show at most N elements of each collection; the default is 10")
      ->type_name("N");
  command.add_flag("--stats", options->stats, "Also report rewrites, times and the calls of each iterator");
  command
      .add_flag("--emit-maude", options->emit_maude,
                "Print a Maude file that finds the invariants' violations")
      ->excludes("--self", "--shard");
  command.add_flag("--strict", options->strict, "Compute every collection in full, as standard OCL does");
  command.add_option("--dialect", options->dialect, "The dialect of OCL")
      ->check(CLI::IsMember({"2.4", "1.1", "mola"}));
  add_evaluation_options(command, options->evaluation);
  command.callback([options, &command, &status] {
    options->files = model_arguments(command);
    status = run_check(*options);
  });
}

void add_transform_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<TransformOptions>();
  CLI::App& command =
      *app.add_subcommand("transform", "Run a MOLA transformation, and write the model as XMI");
  command.footer(transform_examples);
  command.add_option("PROGRAM", options->program, "The .mola file; - is standard input")
      ->type_name("")
      ->required();
  add_model_option(command, options->models);
  add_output_option(command, options->output);
  command.add_flag("--stats", options->stats, "Also report the rules applied, rewrites and times");
  add_evaluation_options(command, options->evaluation);
  command.callback([options, &status] { status = run_transform(*options); });
}

void add_convert_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<ConvertOptions>();
  CLI::App& command = *app.add_subcommand("convert", "Write a model as XMI, and USE's classes as Ecore");
  command.footer(convert_examples);
  add_model_arguments(command, "Classes (.ecore, .use), objects (XMI, .soil, .cmd) and OCL (.ocl)");
  add_output_option(command, options->output);
  add_evaluation_options(command, options->evaluation);
  command.callback([options, &command, &status] {
    options->models = model_arguments(command);
    status = run_convert(*options);
  });
}

void add_lint_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<LintOptions>();
  CLI::App& command = *app.add_subcommand("lint", "Find faults in equations and strategies");
  command.footer(lint_examples);
  command.add_option("FILE", options->files, "Maude files; - is standard input")->type_name("")->required();
  command.add_flag("-v,--verbose", options->verbose, "List all that was not analysed, with its place");
  command.callback([options, &status] { status = run_lint(*options); });
}

void add_trace_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<TraceCommandOptions>();
  CLI::App& command =
      *app.add_subcommand("trace", "Show the steps of a file's reductions, or of an OCL query");
  command.footer(trace_examples);
  const auto add_number = [&](const char* name, std::optional<std::size_t>& value, const char* description) {
    return add_parsed(command, name, value, parse_number<std::size_t>, "a whole number")
        ->description(description)
        ->type_name("N");
  };
  const auto add_list = [&](const char* name, std::vector<std::string>& values, const char* type,
                            const char* description) {
    return command.add_option(name, values, description)->type_name(type)->allow_extra_args(false);
  };
  CLI::Option* files =
      command.add_option("FILE", options->files, "Maude files; - is standard input")->type_name("");
  CLI::Option* query =
      command.add_option("-e,--expression", options->ocl.expression, "Trace this OCL expression")
          ->type_name("EXPR")
          ->excludes(files);
  add_list("-m,--model", options->ocl.models, "FILE", "Load a file for the expression, as 'lazuli ocl' does")
      ->needs(query);
  command.add_option("--self", options->ocl.self, "The context object")->type_name("OBJECT")->needs(query);
  command.add_option("--dialect", options->ocl.dialect, "The dialect of OCL")
      ->check(CLI::IsMember({"2.4", "1.1", "mola"}))
      ->needs(query);
  command.add_option("--library", options->ocl.library_folder, "Use an edited copy of ocl-spec")
      ->type_name("FOLDER")
      ->needs(query);
  add_number("--take", options->ocl.take, "Read at most N elements of each collection")->needs(query);
  command.add_option("--format", options->format, "The form of the trace")
      ->check(CLI::IsMember({"text", "json", "html", "latex", "dot"}));
  command.add_flag("--brief", options->brief, "Write one line for each step");
  CLI::Option* pipeline = command
                              .add_flag("--pipeline", options->pipeline,
                                        "Show only the elements that pass each stage of the query")
                              ->needs(query);
  add_list("--label", options->labels, "LABEL", "Show only the equations with these labels")
      ->excludes(pipeline);
  add_list("--op,--operator", options->operators, "NAME",
           "Show only the steps at these operators, or stages");
  add_number("--depth", options->depth, "Show conditions nested at most N deep; 0 hides them");
  add_number("--term-depth", options->term_depth, "Show only redexes at most N operators below the top");
  command.add_flag("--no-builtins", options->no_builtins, "Hide the steps of built-in operators");
  add_number("--from", options->from, "Start to show at step N")->excludes(pipeline);
  add_number("--steps", options->steps, "Stop after showing N steps; the default is 10000");
  add_number("--width", options->width, "Elide terms at about N characters; 0 for never");
  command.add_flag("--strict", options->ocl.strict, "Evaluate eagerly: without 'strat', or as standard OCL");
  command.add_flag("--no-sharing", options->no_sharing, "Evaluate a suspended term each time: call by name");
  command.add_flag("--profile", options->profile, "In place of the steps, count the rewrites by equation")
      ->excludes(pipeline);
  add_evaluation_options(command, options->ocl.evaluation);
  command.callback([options, &status] { status = run_trace(*options); });
}

void add_serve_command(CLI::App& app, ExitStatus& status) {
  auto options = std::make_shared<ServeOptions>();
  CLI::App& command = *app.add_subcommand("serve", "Open the playground, for a browser on this machine");
  command.footer(serve_examples);
  add_parsed(command, "--port", options->port, parse_number<std::uint16_t>, "a number up to 65535")
      ->description("Listen on this port; the default is 8642, and 0 is any free one")
      ->type_name("N");
  command.add_flag("--answer", options->answer)->group("");
  command.callback([options, &status] { status = run_serve(*options); });
}

OptionHelp help_of(const CLI::Option& option) {
  OptionHelp help = {.description = option.get_description(), .repeats = option.get_items_expected_max() > 1};
  for (const std::string& name : option.get_snames()) help.names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) help.names.push_back("--" + name);
  if (option.get_items_expected_max() == 0) return help;
  help.value = help.is_positional() ? option.get_name() : option.get_type_name();
  // CLI11 shows an option's choices only in its type, as in "TEXT:{text,json}".
  if (const std::size_t brace = help.value.find('{'); brace != std::string::npos) {
    std::istringstream choices(help.value.substr(brace + 1, help.value.size() - brace - 2));
    for (std::string choice; std::getline(choices, choice, ',');) help.choices.push_back(choice);
    help.value = "CHOICE";
  }
  return help;
}

CommandHelp help_of(const CLI::App& command) {
  CommandHelp help = {command.get_name(), command.get_description(), command.get_footer()};
  for (const CLI::Option* option : command.get_options()) {
    if (!option->get_group().empty()) help.options.push_back(help_of(*option));
  }
  for (const CLI::App* each : command.get_subcommands({})) help.commands.push_back(help_of(*each));
  return help;
}

void add_generate_option(CLI::App& app) {
  const auto generate = [&app](const std::string& form) {
    const auto write = form == "man"    ? write_manual_page
                       : form == "bash" ? write_bash_completion
                       : form == "zsh"  ? write_zsh_completion
                                        : write_fish_completion;
    write(help_of(app), std::cout);
  };
  app.add_option_function<std::string>("--generate", generate,
                                       "Print the manual page, or a shell's completions")
      ->check(CLI::IsMember({"man", "bash", "zsh", "fish"}));
}

ExitStatus parse_and_run(std::vector<std::string> arguments) {
  ExitStatus status = ExitStatus::Done;
  CLI::App app("Lazuli rewrites terms with equations, each operator by its own strategy.", "lazuli");
  app.set_version_flag("--version", "lazuli " LAZULI_VERSION);
  app.footer(overview);
  app.require_subcommand(0, 1);
  add_generate_option(app);
  add_run_command(app, status);
  add_ocl_command(app, status);
  add_check_command(app, status);
  add_transform_command(app, status);
  add_convert_command(app, status);
  add_lint_command(app, status);
  add_trace_command(app, status);
  add_serve_command(app, status);
  try {
    normalise_arguments(app, arguments);
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) {
      app.exit(error);
      return ExitStatus::Done;
    }
    const std::string command =
        app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ";
    std::cerr << "lazuli: error: " << error.what() << "\nTry 'lazuli " << command << "--help'.\n";
    return ExitStatus::BadInput;
  }
  return status;
}

}  // namespace

ExitStatus run_command_line(std::vector<std::string> arguments) {
  const StandardOutput output;
  try {
    return parse_and_run(std::move(arguments));
  } catch (const std::bad_alloc&) {
    std::cerr << "lazuli: error: the system has no more memory to give\n";
    return ExitStatus::LimitReached;
  } catch (const LimitReached& limit) {
    std::cerr << "lazuli: error: " << limit.what() << "\n";
    return ExitStatus::LimitReached;
  } catch (const std::exception& error) {
    std::cerr << "lazuli: internal error: " << error.what() << "\n";
    return ExitStatus::BadInput;
  }
}

}  // namespace lazuli
