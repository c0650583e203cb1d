#include "ocl/model/text.h"
#include "ocl/model/use/script.h"

namespace lazuli::model {
namespace {

using Kind = ScriptStatement::Kind;
using Statements = std::vector<ScriptStatement>;

constexpr int deepest_nesting = 100;

class StatementParser {
 public:
  explicit StatementParser(const Span& text) : in_(text) {}

  Statements parse() {
    Statements statements = parse_sequence();
    if (!in_.at_end() && in_.peek().starts_line) {
      throw ReadError{in_.span_of(in_.peek()),
                      "this does not continue the line above, and a new statement starts with '!'"};
    }
    if (!in_.at_end()) in_.fail_expecting("the end of the statement");
    return statements;
  }

 private:
  void descend() {
    if (++depth_ > deepest_nesting)
      throw ReadError{in_.span_of(in_.peek()),
                      "statements can nest at most " + std::to_string(deepest_nesting) + " deep"};
  }

  Statements parse_sequence() {
    descend();
    Statements statements;
    do {
      if (in_.at_end() || in_.at_any({";", "end", "else"})) continue;
      const std::uint32_t begin = in_.peek().begin;
      const std::size_t first = statements.size();
      parse_statement(statements);
      for (std::size_t index = first; index < statements.size(); ++index)
        statements[index].span = in_.span_from(begin);
    } while (in_.accept(";"));
    --depth_;
    return statements;
  }

  // A keyword is a variable's name where an assignment or a navigation follows it.
  bool accept_keyword(std::string_view word) {
    if (!in_.at(word)) return false;
    const std::string_view second = in_.peek_second().text;
    return second != ":=" && second != "." && in_.accept(word);
  }

  void parse_statement(Statements& out) {
    if (accept_keyword("declare")) return parse_declarations(out);
    if (accept_keyword("assign")) return parse_old_assignment(out);
    out.push_back(parse_single());
  }

  ScriptStatement parse_single() {
    if (accept_keyword("create")) return parse_create();
    if (accept_keyword("insert")) return parse_link(Kind::Insert, "into");
    if (accept_keyword("delete")) return parse_link(Kind::Delete, "from");
    if (accept_keyword("destroy")) return {.kind = Kind::Destroy, .arguments = parse_expressions()};
    if (accept_keyword("let")) return parse_let();
    if (accept_keyword("openter")) return parse_enter();
    if (accept_keyword("opexit")) {
      return {.kind = Kind::Exit, .value = {in_.at_end() || in_.at(";") ? Span() : in_.expression()}};
    }
    if (accept_keyword("if")) return parse_if();
    if (accept_keyword("for")) return parse_for();
    if (accept_keyword("begin")) return {.kind = Kind::Block, .body = parse_body()};
    if (in_.at_any({"while", "execute"}) && in_.peek_second().text != ":=") {
      throw ReadError{in_.span_of(in_.peek()), "SOIL's " + quote(in_.peek().text) + " is not supported"};
    }
    if (in_.at("new") && in_.peek_second().is_word()) return {.kind = Kind::Create, .value = parse_operand()};
    return parse_assignment(accept_keyword("set"));
  }

  std::vector<Name> parse_names() {
    std::vector<Name> names;
    do {
      names.push_back(in_.name("a name"));
    } while (in_.accept(","));
    return names;
  }

  std::vector<Span> parse_expressions() {
    std::vector<Span> expressions;
    do {
      expressions.push_back(in_.expression());
    } while (in_.accept(","));
    return expressions;
  }

  std::vector<Participant> parse_participants() {
    descend();
    std::vector<Participant> participants;
    in_.expect("(");
    do {
      if (participants.empty() || !in_.at("{")) participants.push_back({parse_operand()});
      if (!in_.accept("{")) continue;
      participants.back().qualifiers = parse_expressions();
      in_.expect("}");
    } while (in_.accept(","));
    in_.expect(")");
    --depth_;
    return participants;
  }

  Operand parse_operand() {
    if (!in_.at_any({"new", "create"}) || !in_.peek_second().is_word()) return {in_.expression()};
    in_.take();
    Creation creation = {.type = in_.qualified_name("a class")};
    if (in_.accept("(") && !in_.accept(")")) {
      creation.name = in_.expression();
      in_.expect(")");
    }
    if (in_.accept("between")) creation.between = parse_participants();
    return {.creation = {std::move(creation)}};
  }

  ScriptStatement parse_create() {
    Creation creation = {.names = parse_names()};
    in_.expect(":");
    creation.type = in_.qualified_name("a class");
    if (in_.accept("between")) creation.between = parse_participants();
    return {.kind = Kind::Create, .value = {.creation = {std::move(creation)}}};
  }

  ScriptStatement parse_link(Kind kind, std::string_view preposition) {
    ScriptStatement statement = {.kind = kind, .participants = parse_participants()};
    in_.expect(preposition);
    statement.name = in_.qualified_name("an association");
    return statement;
  }

  ScriptStatement parse_let() {
    ScriptStatement statement = {.kind = Kind::Assign, .name = in_.name("a variable")};
    if (in_.accept(":")) statement.type = in_.type();
    if (!in_.accept(":=")) in_.expect("=");
    statement.value = parse_operand();
    return statement;
  }

  void parse_declarations(Statements& out) {
    do {
      const std::vector<Name> names = parse_names();
      in_.expect(":");
      const Span type = in_.type();
      for (const Name& name : names) out.push_back({.kind = Kind::Assign, .name = name, .type = type});
    } while (in_.accept(","));
  }

  // `assign a, b := create C`
  void parse_old_assignment(Statements& out) {
    const std::vector<Name> names = parse_names();
    in_.expect(":=");
    const Operand value = parse_operand();
    for (const Name& name : names) out.push_back({.kind = Kind::Assign, .name = name, .value = value});
  }

  ScriptStatement parse_enter() {
    ScriptStatement statement = {.kind = Kind::Enter, .target = in_.expression()};
    statement.name = in_.name("an operation");
    in_.expect("(");
    if (!in_.at(")")) statement.arguments = parse_expressions();
    in_.expect(")");
    return statement;
  }

  Statements parse_body() {
    Statements body = parse_sequence();
    in_.expect("end");
    return body;
  }

  ScriptStatement parse_if() {
    ScriptStatement statement = {.kind = Kind::If, .target = in_.expression()};
    in_.expect("then");
    statement.body = parse_sequence();
    if (in_.accept("else")) statement.otherwise = parse_sequence();
    in_.expect("end");
    return statement;
  }

  ScriptStatement parse_for() {
    ScriptStatement statement = {.kind = Kind::For, .name = in_.name("a variable")};
    in_.expect("in");
    statement.target = in_.expression();
    in_.expect("do");
    statement.body = parse_body();
    return statement;
  }

  ScriptStatement parse_assignment(bool must_assign) {
    const Span left = in_.expression();
    if (!must_assign && !in_.at(":=") && text_of(left).ends_with(')'))
      return {.kind = Kind::Call, .value = {left}};
    if (!in_.at(":=") && text_of(left).find('=') != std::string_view::npos) {
      throw ReadError{left, "this compares two values; assign with ':='"};
    }
    in_.expect(":=");
    Scanner tokens(left);
    Scanner::Token before_last;
    while (tokens.peek_second().kind != Scanner::Token::Kind::End) before_last = tokens.take();
    const bool is_variable = before_last.text.empty();
    if (!tokens.peek().is_word() || (!is_variable && before_last.text != ".")) {
      throw ReadError{left, "only a variable or an attribute, as in p.name, can be assigned"};
    }
    return {.kind = is_variable ? Kind::Assign : Kind::Set,
            .name = tokens.name("a name"),
            .target = is_variable ? Span() : Span{left.file, left.begin, before_last.begin},
            .value = parse_operand()};
  }

  Scanner in_;
  int depth_ = 0;
};

}  // namespace

Statements parse_statements(const Span& text) { return StatementParser(text).parse(); }

}  // namespace lazuli::model
