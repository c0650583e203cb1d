#include "ocl/syntax/document.h"

#include <array>
#include <optional>

#include "ocl/syntax/parser.h"

namespace lazuli::ocl {
namespace {

struct ClauseKeyword {
  std::string_view word;
  Clause::Kind kind;
  std::optional<Context::Kind> context;  // Where it may stand; anywhere when empty.
};

constexpr std::array<ClauseKeyword, 8> clause_keywords = {{
    {"inv", Clause::Kind::Invariant, std::nullopt},
    {"def", Clause::Kind::Definition, std::nullopt},
    {"static", Clause::Kind::Definition, std::nullopt},
    {"derive", Clause::Kind::Derivation, Context::Kind::Property},
    {"init", Clause::Kind::Initial, Context::Kind::Property},
    {"body", Clause::Kind::Body, Context::Kind::Operation},
    {"pre", Clause::Kind::Precondition, Context::Kind::Operation},
    {"post", Clause::Kind::Postcondition, Context::Kind::Operation},
}};

class DocumentParser {
 public:
  DocumentParser(const SourcePtr& file, Dialect dialect)
      : parser_(whole(file), dialect), scanner_(parser_.scanner()) {}

  Document parse(Diagnostics& diagnostics) {
    while (scanner_.peek().kind != Token::Kind::End) {
      const std::uint32_t before = scanner_.position();
      try {
        part();
      } catch (const Refusal& refusal) {
        diagnostics.add(refusal.diagnostic());
        if (scanner_.position() == before) scanner_.take();
        recover();
      }
    }
    if (open_package_.file) diagnostics.error(open_package_, "this package has no `endpackage`");
    return std::move(document_);
  }

 private:
  const ClauseKeyword* clause_keyword() {
    for (const ClauseKeyword& keyword : clause_keywords) {
      if (scanner_.peek().is(keyword.word)) return &keyword;
    }
    return nullptr;
  }

  void recover() {
    for (bool after_dot = false;;) {
      const Token& token = scanner_.peek();
      if (token.kind == Token::Kind::End) return;
      const bool starts =
          token.is("context") || token.is("endpackage") || (in_context_ && clause_keyword() != nullptr);
      if (starts && !after_dot) return;
      after_dot = token.is(".") || token.is("@") || token.is("->") || token.is("::");
      scanner_.take();
    }
  }

  void part() {
    const Token& token = scanner_.peek();
    if (token.is("import") || token.is("include") || token.is("library")) {
      import();
    } else if (token.is("package")) {
      if (open_package_.file) parser_.unexpected("`endpackage` before the next package");
      in_context_ = false;
      open_package_ = scanner_.span_of(scanner_.take());
      package_ = parser_.path();
    } else if (open_package_.file && scanner_.accept("endpackage")) {
      in_context_ = false;
      open_package_ = {};
      package_.clear();
    } else if (token.is("context")) {
      context();
    } else if (const ClauseKeyword* keyword = clause_keyword(); keyword != nullptr && in_context_) {
      clause(*keyword);
    } else {
      parser_.unexpected(in_context_ ? "an operator, or a clause such as `inv` or `def`"
                                     : "`context`, `package` or `import`");
    }
    scanner_.accept(";");
  }

  void import() {
    Import import;
    const std::uint32_t begin = scanner_.take().begin;
    if (parser_.at_name() && scanner_.peek(1).is(":")) {
      import.alias = scanner_.take().text;
      scanner_.take();
    }
    const bool is_uri = scanner_.peek().kind == Token::Kind::String;
    import.target = is_uri ? scanner_.take().text : parser_.name("a URI in quotes").text;
    while (scanner_.accept("::") && !scanner_.accept("*"))
      import.target += "::" + parser_.name("a name").text;
    import.span = scanner_.span_from(begin);
    document_.imports.push_back(std::move(import));
  }

  void context() {
    in_context_ = false;
    scanner_.take();
    Context context{.package = package_};
    if (scanner_.peek(1).is(":") || scanner_.peek(1).is(",")) {
      do {
        const Token name = parser_.name("a name");
        context.variables.push_back({.name = name.text, .span = scanner_.span_of(name)});
      } while (scanner_.accept(","));
      parser_.expect(":", "before the context's type");
    }
    context.type = parser_.type();
    if (scanner_.peek().is("(") || scanner_.peek().is(":")) feature_context(context);
    document_.contexts.push_back(std::move(context));
    in_context_ = true;
  }

  // The last name of what was read as a type is the feature's.
  void feature_context(Context& context) {
    auto owner = std::make_shared<Syntax>(*context.type);
    if (owner->path.size() < 2) syntax_error(owner->span, "expected `Type::feature` as the context");
    context.feature = {.name = owner->text, .span = owner->span};
    owner->path.pop_back();
    owner->text = owner->path.back();
    context.type = owner;
    context.kind = scanner_.peek().is("(") ? Context::Kind::Operation : Context::Kind::Property;
    if (context.kind == Context::Kind::Operation) context.parameters = parameters();
    if (scanner_.accept(":") && clause_keyword() == nullptr) context.feature.type = parser_.type();
  }

  std::vector<Declarator> parameters() {
    std::vector<Declarator> parameters;
    scanner_.take();
    if (scanner_.accept(")")) return parameters;
    do {
      const Token name = parser_.name("the name of a parameter");
      parser_.expect(":", "and the parameter's type");
      parameters.push_back({.name = name.text, .span = scanner_.span_of(name), .type = parser_.type()});
    } while (scanner_.accept(","));
    parser_.expect(")", "after the parameters");
    return parameters;
  }

  void clause(const ClauseKeyword& keyword) {
    Context& context = document_.contexts.back();
    Clause clause{.kind = keyword.kind, .span = scanner_.span_of(scanner_.take())};
    if (keyword.context && keyword.context != context.kind) {
      syntax_error(clause.span,
                   "`" + std::string(keyword.word) + "` needs a context such as " +
                       (keyword.context == Context::Kind::Property ? "`Type::property : Type`"
                                                                   : "`Type::operation() : Type`"));
    }
    clause.is_static = keyword.word == "static";
    if (clause.is_static) parser_.expect("def");
    if (parser_.at_name()) clause.label = scanner_.take().text;
    if (scanner_.accept("(")) {
      clause.message = parser_.expression();
      parser_.expect(")", "after the message");
    }
    parser_.expect(":", "before the expression");
    if (clause.kind == Clause::Kind::Definition) defined_feature(clause);
    clause.expression = parser_.expression();
    context.clauses.push_back(std::move(clause));
  }

  void defined_feature(Clause& clause) {
    scanner_.accept("let");  // As OCL 1.4 wrote it.
    const Token name = parser_.name("the name of what is defined");
    clause.feature = {.name = name.text, .span = scanner_.span_of(name)};
    clause.is_operation = scanner_.peek().is("(");
    if (clause.is_operation) clause.parameters = parameters();
    if (scanner_.accept(":")) clause.feature.type = parser_.type();
    parser_.expect("=", "before the definition's value");
  }

  Parser parser_;
  Scanner& scanner_;
  Document document_;
  std::vector<std::string> package_;
  Span open_package_;
  bool in_context_ = false;
};

}  // namespace

Document parse_document(const SourcePtr& file, Dialect dialect, Diagnostics& diagnostics) {
  return DocumentParser(file, dialect).parse(diagnostics);
}

}  // namespace lazuli::ocl
