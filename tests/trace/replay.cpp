#include "tests/trace/replay.h"

#include <deque>

#include "engine/syntax/printer.h"

namespace lazuli::testing {
namespace {

void require(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error(what);
}

// The text before the redex, the redex, and the text after it.
void split(const Replay::Json& pieces, std::array<std::string, 3>& parts, int& part) {
  for (const Replay::Json& piece : pieces) {
    if (piece.is_string()) {
      parts.at(part) += piece.get<std::string>();
      continue;
    }
    const int step = piece.contains("redex") ? 1 : 0;
    split(piece.front(), parts, part += step);
    part += step;
  }
}

}  // namespace

Replay::Replay(const std::shared_ptr<const Module>& module, std::shared_ptr<const BuiltinTable> builtins)
    : rewriter_(module, std::move(builtins), {.evaluator = Evaluator::Interpreter}),
      store_(rewriter_.store()),
      parser_(module->signature, {}) {}

Root Replay::parse(const std::string& text, KindId kind) {
  Diagnostics diagnostics;
  const auto file = std::make_shared<const SourceFile>("step", text);
  Lexer lexer(file, diagnostics);
  std::vector<Token> tokens;
  for (Token token = lexer.next(); !token.text.empty(); token = lexer.next()) tokens.push_back(token);
  const std::optional<Expression> term = parser_.parse_term({file, tokens}, diagnostics, kind);
  if (!term) throw std::runtime_error(render(diagnostics.take().at(0)));
  return {store_, store_.build(*term)};
}

void Replay::require_equal(const Root& one, const Root& other, const std::string& what) {
  if (store_.equal(one.get(), other.get())) return;
  Printer printer(store_.signature());
  require(false, what + ": " + printer.to_string(store_, one.get()) + " is not " +
                     printer.to_string(store_, other.get()));
}

// The instances of a parameterised module share their statements' places, so one of them has to fit.
void Replay::check_statement(const Json& event, const std::string& redex) {
  const Json& named = event.at("statement");
  std::string fault = "the module has no such statement";
  for (const auto& statement : store_.module().statements) {
    const Span& span = statement->span;
    if (statement->label != named.at("label") || named.contains("file") != (span.file != nullptr)) continue;
    if (span.file) {
      const Position at = span.file->position_of(span.begin);
      if (named["file"] != span.file->name() || named["line"] != at.line || named["column"] != at.column)
        continue;
    }
    try {
      return check_instance(*statement, event, redex);
    } catch (const std::runtime_error& error) {
      fault = error.what();
    }
  }
  require(false, fault);
}

void Replay::check_instance(const Statement& statement, const Json& event, const std::string& redex) {
  const SortOrder& sorts = store_.signature().sorts();
  const KindId kind = sorts.kind_of(store_.signature().sort_of(statement.left));
  const auto instance = [&](const Expression& side) {
    return Root(store_, store_.build(side, [&](const std::string& name, SortId sort) {
      // Of two variables with one name, the second is written with its sort.
      for (const std::string& written : {name + ":" + sorts.name(sort), name}) {
        for (const Json& binding : event.at("substitution")) {
          if (binding.at("variable") == written)
            return parse(binding.at("value").at("text"), sorts.kind_of(sort)).get();
        }
      }
      throw std::runtime_error("the substitution lacks " + name);
    }));
  };
  const auto in_context = [&](const Expression& side) {
    if (!event.contains("before") && !event.contains("after")) return instance(side);
    const SymbolId top = statement.left.symbol(statement.left.root());
    if (store_.signature().symbol(top).attributes.iterated)
      return Root(store_, store_.apply(top, {instance(side).get(),
                                             Term::small(std::stoi(event["before"].get<std::string>()))}));
    const auto rest = [&](const char* name) {
      return event.contains(name) ? parse(event[name], kind).get() : Term();
    };
    return Root(store_, store_.apply(top, {rest("before"), instance(side).get(), rest("after")}));
  };

  require_equal(parse(redex, kind), in_context(statement.left), "the redex and the left side");
  if (statement.is_membership()) {
    require(event.at("note") == sorts.name(statement.sort), "the sort is not the membership's");
  } else {
    require_equal(parse(event.at("result").at("text"), kind), in_context(statement.right),
                  "the result and the right side");
  }
  for (const Condition& condition : statement.conditions) {
    const Root left = condition.form == Condition::Form::Match ? instance(condition.left)
                                                               : normal_form(instance(condition.left));
    if (condition.form == Condition::Form::HasSort) {
      require(sorts.is_subsort(store_.sort_of(left.get()), condition.sort), "a sort condition fails");
    } else {
      require_equal(left, normal_form(instance(condition.right)), "a condition");
    }
  }
}

void Replay::check_step(const Json& event, Level& level) {
  std::array<std::string, 3> parts;
  int part = 0;
  split(event.at("term").at("marked"), parts, part);
  const auto& [before, redex, after] = parts;
  require(part == 2 && event["term"].at("text") == before + redex + after,
          "the marks do not single out one redex");
  const std::string result = event.at("result").at("text");
  if (event.contains("statement")) {
    check_statement(event, redex);
  } else {
    require_equal(normal_form(parse(redex)), normal_form(parse(result)),
                  "the values of the redex and the result");
  }
  if (event.at("kind") == "membership") return;

  const Root term = parse(before + redex + after);
  if (!level.term || !store_.equal(level.term->get(), term.get()))
    require(level.starts_left-- > 0, "the term is not what the step before it left");
  level.term = parse(before + "(" + result + ")" + after);
}

int Replay::check(const Json& trace) {
  std::deque<Level> levels(1);
  if (trace.contains("term")) levels[0].term = parse(trace["term"]);
  levels[0].starts_left = trace.contains("query") ? 1 : 0;
  int steps = 0;
  for (const Json& event : trace.at("events")) try {
      const std::string kind = event.at("kind");
      if (kind == "holds" || kind == "fails") levels.pop_back();
      require(event.at("depth") == levels.size() - 1, "the conditions do not nest");
      if (kind == "condition") levels.push_back({.starts_left = 2});
      if (kind == "demand") levels[0].term = parse(event.at("term").at("text"));
      if (!event.contains("number")) continue;
      require(event["number"] == ++steps, "a step is missing");
      check_step(event, levels.back());
    } catch (const std::exception& fault) {
      throw std::runtime_error(fault.what() + ("\nat " + event.dump()));
    }
  require(trace.at("rewrites").get<int>() + trace.at("reuses").get<int>() == steps, "the counts are wrong");
  if (trace.contains("term") && trace.contains("result"))
    require_equal(*levels[0].term, parse(trace["result"]), "the last term and the result");
  return steps;
}

}  // namespace lazuli::testing
