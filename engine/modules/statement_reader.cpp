#include "engine/modules/statement_reader.h"

#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"
#include "engine/modules/statement_check.h"

namespace lazuli {
namespace {

constexpr std::string_view statement_attribute_words[] = {"owise",    "otherwise", "nonexec", "label",
                                                          "metadata", "print",     "variant", "narrowing"};

bool is_membership(const Clause& clause) { return clause.keyword.text.ends_with("mb"); }
bool is_conditional(const Clause& clause) { return clause.keyword.text.starts_with('c'); }

// Where the square bracket that ends the phrase opens; 0 if none does.
std::size_t final_bracket(std::span<const Token> tokens) {
  if (tokens.empty() || tokens.back().text != "]") return 0;
  int depth = 0;
  for (std::size_t index = tokens.size(); index-- > 0;) {
    depth += static_cast<int>(tokens[index].text == "]") - static_cast<int>(tokens[index].text == "[");
    if (depth == 0) return index;
  }
  return 0;
}

void read_attributes(Cursor cursor, Statement& statement) {
  while (cursor.rest().tokens.size() > 1) {
    if (cursor.accept("owise") || cursor.accept("otherwise")) {
      statement.otherwise = true;
    } else if (cursor.accept("nonexec")) {
      statement.executable = false;
    } else if (cursor.accept("label")) {
      statement.label = cursor.name("a label");
    } else if (cursor.accept("metadata")) {
      statement.metadata = cursor.string_literal();
    } else if (cursor.accept("print")) {
      while (cursor.rest().tokens.size() > 1 && !keywords::has(statement_attribute_words, cursor.peek()))
        cursor.take(1);
    } else if (!cursor.accept("variant") && !cursor.accept("narrowing")) {
      fail(cursor.span(), "unknown statement attribute " + quote(cursor.peek()) +
                              suggestion(cursor.peek(), keywords::all_of({statement_attribute_words})));
    }
  }
}

// Brackets may belong to the terms, so a clause has up to four readings.
struct Reading {
  bool labelled = false;
  bool attributed = false;
};

class StatementReader {
 public:
  StatementReader(const Clause& clause, TermParser& parser)
      : clause_(clause), parser_(parser), bracket_(final_bracket(clause.body.tokens)) {}

  std::optional<Statement> read(Diagnostics& diagnostics) const {
    const Reading likely{seems_labelled(),
                         bracket_ > 0 && keywords::has(statement_attribute_words, word_in_bracket())};
    Diagnostics faults;
    std::optional<Statement> statement = parse(likely, faults);
    if (!statement) {
      statement = parse_with_fewer_brackets(likely);
      if (statement || !attempt(diagnostics, [&] { check_final_bracket(likely); })) return statement;
    }
    forward_diagnostics(faults, diagnostics);
    return statement;
  }

 private:
  std::string_view word_in_bracket() const { return clause_.body.tokens[bracket_ + 1].text; }

  bool seems_labelled() const {
    const Cursor cursor = clause_.cursor();
    return cursor.peek(0) == "[" && cursor.peek(2) == "]" && cursor.peek(3) == ":";
  }

  std::optional<Statement> parse_with_fewer_brackets(Reading likely) const {
    Diagnostics ignored;
    std::optional<Statement> statement;
    if (likely.labelled) statement = parse({false, likely.attributed}, ignored);
    if (!statement && likely.attributed) statement = parse({likely.labelled, false}, ignored);
    return statement;
  }

  // Throws a Fault when the statement would parse but for a misspelt attribute.
  void check_final_bracket(Reading likely) const {
    Diagnostics ignored;
    if (bracket_ == 0 || likely.attributed) return;
    if (nearest_name(word_in_bracket(), keywords::all_of({statement_attribute_words})).empty()) return;
    if (parse_terms(terms({likely.labelled, true}), ignored)) {
      Statement unused;
      read_attributes(attributes(), unused);
    }
  }

  Phrase terms(Reading reading) const {
    std::span<const Token> tokens = clause_.body.tokens;
    if (reading.attributed) tokens = tokens.first(bracket_);
    if (reading.labelled) tokens = tokens.subspan(std::min<std::size_t>(4, tokens.size()));
    return {clause_.body.file, tokens};
  }

  Cursor attributes() const {
    return {{clause_.body.file, clause_.body.tokens.subspan(bracket_ + 1)}, clause_.body.tokens[bracket_]};
  }

  std::optional<Statement> parse_terms(const Phrase& phrase, Diagnostics& diagnostics) const {
    if (phrase.tokens.empty()) {
      diagnostics.error(clause_.span(),
                        is_membership(clause_) ? "expected 'TERM : SORT'" : "expected 'TERM = TERM'");
      return std::nullopt;
    }
    return is_membership(clause_) ? parser_.parse_membership(phrase, is_conditional(clause_), diagnostics)
                                  : parser_.parse_equation(phrase, is_conditional(clause_), diagnostics);
  }

  std::optional<Statement> parse(Reading reading, Diagnostics& diagnostics) const {
    std::optional<Statement> statement = parse_terms(terms(reading), diagnostics);
    if (!statement) return std::nullopt;
    statement->span = clause_.span();
    if (reading.labelled) statement->label = clause_.body.tokens[1].text;
    if (reading.attributed && !attempt(diagnostics, [&] { read_attributes(attributes(), *statement); }))
      return std::nullopt;
    return statement;
  }

  const Clause& clause_;
  TermParser& parser_;
  std::size_t bracket_;
};

void keep_if_sound(Statement statement, const Clause& clause, std::vector<Statement>& statements,
                   Diagnostics& diagnostics) {
  if (statement.is_membership() && statement.otherwise) {
    diagnostics.warning(statement.span, "'owise' has no effect on a membership");
    statement.otherwise = false;
  }
  if (attempt(diagnostics, [&] { check_statement(statement, clause.body); }))
    statements.push_back(std::move(statement));
}

}  // namespace

std::vector<Statement> read_statements(const Clause& clause, TermParser& parser, Diagnostics& diagnostics) {
  std::vector<Statement> statements;
  Diagnostics faults;
  std::optional<Statement> statement = StatementReader(clause, parser).read(faults);
  Clause rest = clause;
  while (!statement) {
    const std::optional<RunOn> run_on = find_run_on(rest, keywords::starts_clause);
    if (!run_on) break;
    Diagnostics ignored;
    std::optional<Statement> first = StatementReader(run_on->first, parser).read(ignored);
    if (!first) break;
    faults.take();
    if (run_on->stop_is_missing) {
      report_missing_stop(clause.body.file, run_on->first.body.tokens.back(), run_on->second.keyword.text,
                          diagnostics);
    }
    keep_if_sound(std::move(*first), run_on->first, statements, diagnostics);
    rest = run_on->second;
    if (!keywords::starts_clause(rest.keyword.text)) reject_clause(rest, diagnostics);
    if (!keywords::has(keywords::statements, rest.keyword.text)) break;
    if (!find_run_on(rest, keywords::starts_clause)) statement = StatementReader(rest, parser).read(faults);
  }
  forward_diagnostics(faults, diagnostics);
  if (statement) keep_if_sound(std::move(*statement), rest, statements, diagnostics);
  return statements;
}

}  // namespace lazuli
