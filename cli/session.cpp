#include "cli/session.h"

#include "cli/show.h"
#include "cli/term_commands.h"
#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"
#include "engine/source/read_source.h"
#include "engine/syntax/operator_name.h"
#include "engine/syntax/parse_watch.h"
#include "strategies/trace/eager_module.h"

namespace lazuli {
namespace {

constexpr std::string_view help =
    R"(  fmod NAME is ... endfm         define a module; also fth ... endfth and view ... endv
  reduce TERM .                  evaluate a term; also red, and reduce in MODULE : TERM .
  why TERM .                     evaluate a term, and explain where it is stuck
  parse TERM .                   show how a term is read, and its sort
  match PATTERN <=? TERM .       list the matches; also match [N] ... such that CONDITION .
  select MODULE .                change the current module
  show module .                  also sorts, kinds, ops, vars, eqs, mbs, modules, views, view NAME
  set show timing off .          also show stats, show command, print mixfix, print with parentheses
  set trace on .                 show each step; also trace brief, trace condition, trace builtin, profile
  load FILE                      run a file; sload skips one that is loaded and unchanged
  quit                           leave; so does Ctrl-D
Tab completes names. Ctrl-C stops a reduction and keeps every module.
)";

constexpr std::string_view show_topics[] = {"module", "sorts", "kinds",   "components", "ops",  "vars",
                                            "eqs",    "mbs",   "modules", "view",       "views"};

[[noreturn]] void refuse(const Clause& command) {
  const std::string_view word = command.keyword.text;
  const Span span = span_of(command.body.file, command.keyword);
  if (!keywords::has(keywords::foreign_commands, word))
    fail(span, "Lazuli has no command " + quote(word) + "; 'help' lists the commands");
  const bool rewrites = word.find("rew") != std::string_view::npos;
  fail(span,
       outside_the_language(quote(word) + " is") + (rewrites ? "; 'reduce' evaluates with equations" : ""));
}

std::optional<int> read_bound(Cursor& cursor) {
  const bool is_number =
      !cursor.peek(1).empty() && cursor.peek(1).find_first_not_of("0123456789") == std::string_view::npos;
  if (cursor.peek() != "[" || !is_number || cursor.peek(2) != "]" || cursor.peek(3) == "<=?")
    return std::nullopt;
  cursor.take(1);
  const int bound = cursor.number("a smaller number");
  cursor.take(1);
  return bound;
}

}  // namespace

Session::Session(const SessionOptions& options, std::ostream& out, std::ostream& errors)
    : options_(options),
      out_(out),
      errors_(errors),
      library_(options.with_prelude),
      settings_(options.settings),
      current_name_(options.with_prelude ? "CONVERSION" : "") {
  if (!options.may_load) loader_.forbid_loading();
}

bool Session::run(const SourcePtr& file) {
  const bool reached_end = loader_.walk(file, diagnostics_, [&](Item item) {
    report();
    const Span span = item.span();
    try {
      const ParseWatch watch(options_.rewriter.limits);
      attempt(diagnostics_, [&] { execute(std::move(item)); });
    } catch (const LimitReached& limit) {
      diagnostics_.error(span, limit.what());
      limit_was_reached_ = true;
    }
    report();
    return !is_interrupted();
  });
  report();
  return reached_end || is_interrupted();
}

bool Session::run_each(const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    const SourcePtr file = read_source(path, diagnostics_);
    report();
    if (file && !run(file)) return false;
  }
  return true;
}

bool Session::is_interrupted() const {
  const std::atomic<bool>* flag = options_.rewriter.limits.interrupt;
  return flag != nullptr && *flag;
}

void Session::report() {
  if (!options_.report) return print_diagnostics(diagnostics_, errors_, options_.colour);
  for (const Diagnostic& diagnostic : diagnostics_.take()) options_.report(diagnostic);
}

ExitStatus Session::status() const {
  if (limit_was_reached_) return ExitStatus::LimitReached;
  return diagnostics_.error_count() > 0 ? ExitStatus::BadInput : ExitStatus::Done;
}

void Session::execute(Item item) {
  if (item.form == Item::Form::Echo) {
    out_ << item.keyword.text << '\n';
  } else if (item.form == Item::Form::Command) {
    execute(Clause{item.keyword, item.phrase()});
  } else {
    const bool is_view = item.keyword.text == "view";
    const std::string name(item.tokens.empty() ? "" : item.tokens.front().text);
    refused_name_.clear();
    try {
      if (!library_.define(std::move(item), diagnostics_).empty() && !is_view) current_name_ = name;
    } catch (const LimitReached&) {
      // The commands that follow were not written for the module before.
      if (!is_view) current_name_ = name;
      throw;
    }
  }
}

void Session::execute(const Clause& command) {
  const std::string_view word = command.keyword.text;
  Cursor cursor = command.cursor();
  if (keywords::has(keywords::term_commands, word)) {
    execute_term_commands(command);
  } else if (word == "select") {
    select(cursor);
    cursor.expect_end();
  } else if (word == "show") {
    show(cursor);
  } else if (word == "set") {
    const bool was_profiling = settings_.profile;
    change_setting(cursor, settings_, library_, diagnostics_);
    // Counting is compiled in.
    if (settings_.profile != was_profiling) open_.reset();
  } else if (word == "help") {
    out_ << help;
  } else if (word == "do") {
    cursor.expect("clear");
    cursor.expect("memo");
    open_.reset();
  } else {
    refuse(command);
  }
}

// A command that does not parse may be several, with a full stop missing or in the middle of a line.
void Session::execute_term_commands(Clause command) {
  Diagnostics faults;
  while (!execute_term_command(command, faults)) {
    const std::optional<RunOn> run_on = find_run_on(command, keywords::starts_command);
    Diagnostics ignored;
    if (!run_on || !execute_term_command(run_on->first, ignored)) break;
    faults.take();
    if (run_on->stop_is_missing) {
      report_missing_stop(command.body.file, run_on->first.body.tokens.back(), run_on->second.keyword.text,
                          diagnostics_);
    }
    report();
    command = run_on->second;
    if (!keywords::has(keywords::term_commands, command.keyword.text)) return execute(command);
  }
  forward_diagnostics(faults, diagnostics_);
}

// Returns false when the terms do not parse.
bool Session::execute_term_command(const Clause& command, Diagnostics& diagnostics) {
  const std::string_view word = command.keyword.text;
  Cursor cursor = command.cursor();
  const std::optional<int> bound = word == "match" ? read_bound(cursor) : std::nullopt;
  const bool names_module =
      cursor.peek() == "in" && (cursor.peek(2) == ":" || cursor.peek(2) == "{" ||
                                (cursor.peek(1).size() > 1 && cursor.peek(1).ends_with(':')));
  if (names_module) cursor.take(1);
  OpenModule* module = names_module ? select(cursor) : open_current(command.span());
  if (module == nullptr) return true;
  if (names_module) cursor.expect(":");
  if (cursor.at_end()) cursor.expected("a term");
  report();
  try {
    TermCommands commands(*module, settings_, out_);
    if (word == "match") return commands.match(cursor.rest(), bound, diagnostics);
    return word == "parse" ? commands.parse(cursor.rest(), diagnostics)
                           : reduce(*module, cursor.rest(), word == "why", diagnostics);
  } catch (const LimitReached& limit) {
    diagnostics_.error(command.span(), limit.what());
  } catch (const std::bad_alloc&) {
    open_.reset();
    diagnostics_.error(command.span(),
                       "the system has no more memory to give; --max-memory sets a limit below the system's");
  }
  limit_was_reached_ = true;
  return true;
}

bool Session::reduce(OpenModule& module, const Phrase& phrase, bool explains, Diagnostics& diagnostics) {
  std::optional<Expression> term = module.parser().parse_term(phrase, diagnostics);
  if (!term) return false;
  // A warning about the term may explain why its reduction never ends.
  forward_diagnostics(diagnostics, diagnostics_);
  report();
  if (options_.reduce) {
    options_.reduce(module, *term, settings_);
    return true;
  }
  // A term with variables is expected to get stuck at them.
  bool hints = settings_.show_hints;
  for (Expression::Index node = 0; hints && node < term->size(); ++node) hints = !term->is_variable(node);
  TermCommands commands(module, settings_, out_);
  const Term result = commands.reduce(*std::move(term));
  if (explains) {
    commands.explain(result);
  } else if (hints) {
    commands.hint(result, span_of(phrase), diagnostics_);
  }
  return true;
}

OpenModule* Session::select(Cursor& cursor) {
  const Span span = cursor.span();
  const std::string name = cursor.name("a module's name");
  if (name.ends_with(':')) fail(span, quote(name) + " is one word; put a space before the colon");
  if (cursor.peek() == "{" || cursor.peek() == "*" || cursor.peek() == "+") {
    fail(cursor.span(),
         "a command takes only a module's name; import this expression into a module of your own");
  }
  library_.catalogue().require({false, name}, span);
  current_name_ = name;
  return open_current(span);
}

OpenModule* Session::open_current(const Span& span) {
  if (current_name_.empty()) fail(span, "there is no module yet; define one with 'fmod NAME is ... endfm'");
  Diagnostics repeated;
  const std::shared_ptr<const Module> module =
      library_.flatten(current_name_, current_name_ == refused_name_ ? repeated : diagnostics_, span);
  if (!module) {
    // At the prompt, silence would look like success.
    if (options_.rewriter.limits.interrupt == nullptr) refused_name_ = current_name_;
    return nullptr;
  }
  if (!builtins_) builtins_ = std::make_shared<const BuiltinTable>(standard_builtins());
  if (!open_ || opened_from_ != module) {
    const Definition& definition = library_.catalogue().require({false, current_name_}, span);
    RewriterOptions options = options_.rewriter;
    options.count_statements = settings_.profile;
    open_ = std::make_unique<OpenModule>(
        options_.without_strategies ? std::make_shared<const Module>(without_strategies(*module)) : module,
        definition.module->variables, builtins_, options);
    opened_from_ = module;
  }
  return open_.get();
}

void Session::show(Cursor cursor) {
  const Span span = cursor.span();
  const std::string topic = cursor.name("what to show, such as 'module', 'sorts', 'ops' or 'eqs'");
  if (!keywords::has(show_topics, topic)) {
    fail(span, "cannot show " + quote(topic) +
                   suggestion(topic, keywords::all_of({show_topics}),
                              "; try module, sorts, kinds, ops, vars, eqs, mbs, modules or views"));
  }
  if (topic == "modules" || topic == "views") return show_names(library_.catalogue(), topic == "views", out_);
  if (topic == "view") {
    const Span name = cursor.span();
    return show_definition(library_.catalogue().require({true, cursor.name("a view's name")}, name), out_);
  }
  OpenModule* module = cursor.at_end() ? open_current(span) : select(cursor);
  cursor.expect_end();
  if (module == nullptr) return;
  if (topic == "module")
    return show_definition(library_.catalogue().require({false, current_name_}, span), out_);
  if (topic == "sorts") return show_sorts(module->signature().sorts(), out_);
  if (topic == "vars") return show_variables(*module, out_);
  if (topic == "kinds" || topic == "components") return show_kinds(module->signature().sorts(), out_);
  Printer& printer = module->printer(settings_.print);
  if (topic == "ops") return show_operators(module->signature(), printer, out_);
  show_statements(module->module(), topic == "mbs", printer, out_);
}

std::vector<std::string> Session::completions(std::string_view before) {
  if (before.find_first_not_of(" \t") == std::string_view::npos) {
    return keywords::all_of({keywords::term_commands, keywords::word_commands, keywords::line_commands,
                             keywords::bare_commands, keywords::imports, keywords::declarations,
                             keywords::statements, std::span(keywords::definitions).first(3),
                             std::span(keywords::ends).first(3)});
  }
  if (before == "show ") return keywords::all_of({show_topics});
  std::vector<std::string> names;
  for (const Catalogue::Key& key : library_.catalogue().keys()) names.push_back(key.name);
  Diagnostics ignored;
  const std::shared_ptr<const Module> module = library_.flatten(current_name_, ignored);
  if (!module || before == "select " || before.ends_with("red in ") || before.ends_with("reduce in "))
    return names;
  const Signature& signature = module->signature;
  for (int sort = 0; sort < signature.sorts().sort_count(); ++sort)
    names.push_back(signature.sorts().name(sort));
  for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
    for (const std::string_view token : mixfix_tokens(signature.symbol(id).name)) names.emplace_back(token);
  }
  return names;
}

}  // namespace lazuli
