#include <absl/strings/ascii.h>

#include <charconv>

#include "ocl/model/text.h"
#include "ocl/model/use/declarations.h"

namespace lazuli::model {
namespace {

class UseParser {
 public:
  explicit UseParser(const SourcePtr& file)
      : in_({file, 0, static_cast<std::uint32_t>(file->text().size())}) {}

  UseFile parse() {
    while (in_.accept("import")) parse_import();
    skip_annotations();
    in_.expect("model");
    file_.name = in_.name("the model's name");
    for (skip_annotations(); !in_.at_end(); skip_annotations()) {
      if (in_.at("context")) {
        parse_context();
      } else if (!in_.accept("constraints")) {
        file_.classes.push_back(parse_classifier());
      }
    }
    return std::move(file_);
  }

 private:
  // They speak to USE's plug-ins.
  void skip_annotations() {
    while (in_.accept("@")) {
      in_.name("an annotation's name");
      if (in_.at("(")) in_.brackets();
    }
  }

  std::vector<Name> parse_names(std::string_view what) {
    std::vector<Name> names;
    do {
      names.push_back(in_.qualified_name(what));
    } while (in_.accept(","));
    return names;
  }

  void parse_import() {
    ImportDeclaration& import = file_.imports.emplace_back();
    const bool has_braces = in_.accept("{");
    if (!in_.accept("*")) import.names = parse_names("a name to import");
    if (has_braces) in_.expect("}");
    in_.expect("from");
    import.path.span = in_.span_of(in_.peek());
    import.path.text = in_.string("a file's name in quotes");
    in_.accept(";");
  }

  ClassDeclaration parse_classifier() {
    ClassDeclaration declared = {.is_abstract = in_.accept("abstract")};
    if (in_.accept("enum")) return parse_enumeration();
    declared.is_plain_association = in_.at_any({"association", "aggregation", "composition"});
    declared.is_composition = in_.at("composition");
    const bool is_association_class = in_.at_any({"associationclass", "associationClass"});
    if (in_.at_any({"dataType", "datatype"})) {
      declared.kind = Classifier::Kind::Structure;
    } else if (!declared.is_plain_association && !is_association_class && !in_.at_any({"class", "signal"})) {
      in_.fail_expecting("a class, association, enumeration or constraint");
    }
    in_.take();
    declared.name = in_.name("a name");
    if (!declared.is_plain_association && in_.accept("<")) declared.supertypes = parse_names("a superclass");
    if (declared.is_plain_association ||
        (is_association_class && (declared.supertypes.empty() || in_.at("between")))) {
      parse_ends(declared);
    }
    if (!declared.is_plain_association) parse_members(declared);
    if (is_association_class && in_.at_any({"aggregation", "composition"})) {
      declared.is_composition = in_.take().text == "composition";
    }
    if (!in_.accept("end")) in_.fail_expecting("the 'end' of " + declared.name.text);
    return declared;
  }

  ClassDeclaration parse_enumeration() {
    ClassDeclaration declared = {.kind = Classifier::Kind::Enumeration, .name = in_.name("a name")};
    in_.expect("{");
    declared.literals = parse_names("a literal");
    in_.expect("}");
    in_.accept(";");
    return declared;
  }

  // USE's keywords may be names too, so a member is known by the token after its name.
  bool at_member(std::string_view follower) {
    skip_annotations();
    return in_.peek().is_word() && in_.peek_second().text == follower;
  }

  void parse_members(ClassDeclaration& declared) {
    while (true) {
      if (in_.accept("attributes")) {
        while (at_member(":")) declared.attributes.push_back(parse_attribute());
      } else if (in_.accept("operations")) {
        while (at_member("(")) declared.operations.push_back(parse_operation());
      } else if (in_.accept("constraints")) {
        parse_invariants(declared.invariants, {});
      } else if (in_.accept("statemachines")) {
        while (skip_annotations(), in_.at("psm")) skip_state_machine();
      } else {
        return;
      }
    }
  }

  // An attribute may be called `init`, and the next one's type then looks like an expression.
  bool at_attribute_clause() const {
    if (!in_.at_any({"derive", "derived", "init"})) return false;
    Scanner ahead = in_;
    const bool starts_line = ahead.take().starts_line;
    if (ahead.at("=")) return true;
    return ahead.accept(":") && !(starts_line && ahead.at_any({"Boolean", "Integer", "Real", "String"}));
  }

  Feature parse_attribute() {
    const Name name = in_.name("an attribute");
    in_.expect(":");
    Feature attribute = {.name = name.text, .type = {.written = in_.type()}, .span = name.span};
    if (at_attribute_clause()) {
      const bool is_initial = in_.take().text == "init";
      in_.take();
      (is_initial ? attribute.initializer : attribute.derivation) = in_.expression();
    }
    in_.accept(";");
    return attribute;
  }

  std::vector<Parameter> parse_parameters() {
    std::vector<Parameter> parameters;
    in_.expect("(");
    while (!in_.accept(")")) {
      if (!parameters.empty() && !in_.accept(",")) in_.fail_expecting("',' or ')'");
      Parameter& parameter = parameters.emplace_back(Parameter{in_.name("a parameter").text});
      in_.expect(":");
      parameter.type.written = in_.type();
    }
    return parameters;
  }

  Operation parse_signature() {
    const Name name = in_.name("an operation");
    Operation operation = {.name = name.text, .parameters = parse_parameters(), .span = name.span};
    // A data type's constructor passes arguments on to its supertype's.
    if (in_.at("(")) in_.brackets();
    if (in_.accept(":")) operation.result.written = in_.type();
    return operation;
  }

  Operation parse_operation() {
    Operation operation = parse_signature();
    const bool has_body = in_.accept("=");
    if (in_.at("begin")) {
      operation.is_imperative = true;
      skip_block();
    } else if (has_body) {
      operation.body = in_.expression();
    }
    parse_conditions(operation);
    in_.accept(";");
    return operation;
  }

  // Skips from a word that opens a block to its `end`.
  void skip_block() {
    const Scanner::Token opening = in_.take();
    for (int depth = 1; depth > 0;) {
      if (in_.at_end())
        throw ReadError{in_.span_of(opening), "this " + quote(opening.text) + " has no 'end'"};
      depth += in_.at_any({"begin", "do", "if"}) ? 1 : in_.at_any({"end", "endif"}) ? -1 : 0;
      if (in_.take().text == ".") in_.take();
    }
  }

  void skip_state_machine() {
    const Scanner::Token opening = in_.take();
    while (!in_.accept("end")) {
      if (in_.at_end()) throw ReadError{in_.span_of(opening), "this state machine has no 'end'"};
      if (in_.at_any({"[", "{"})) {
        in_.brackets();
      } else {
        in_.take();
      }
    }
  }

  Constraint parse_constraint() {
    Constraint constraint = {.span = in_.span_of(in_.take())};
    if (!in_.at(":")) {
      const Name name = in_.name("a name or ':'");
      constraint.name = name.text;
      constraint.span = name.span;
    }
    in_.expect(":");
    constraint.body = in_.expression();
    // Whatever else is on the last line belongs to this constraint, and is its mistake alone.
    while (!in_.at_end() && !in_.peek().starts_line &&
           !in_.at_any({";", "@", "inv", "existential", "pre", "post", "context", "end"})) {
      constraint.body.end = in_.take().end();
    }
    return constraint;
  }

  void parse_conditions(Operation& operation) {
    while (skip_annotations(), in_.at_any({"pre", "post"}) && in_.peek_second().text != "(") {
      auto& conditions = in_.at("pre") ? operation.preconditions : operation.postconditions;
      conditions.push_back(parse_constraint());
    }
  }

  void parse_invariants(std::vector<Constraint>& invariants, const std::vector<std::string>& variables) {
    while (skip_annotations(), in_.at_any({"inv", "existential"})) {
      const bool existential = in_.accept("existential");
      if (!in_.at("inv")) in_.fail_expecting("'inv'");
      invariants.push_back(parse_constraint());
      invariants.back().existential = existential;
      invariants.back().variables = variables;
      in_.accept(";");
    }
  }

  void parse_context() {
    in_.expect("context");
    ContextDeclaration& context = file_.contexts.emplace_back();
    std::vector<std::string> variables;
    if (const std::string_view second = in_.peek_second().text; second == "," || second == ":") {
      for (const Name& variable : parse_names("a variable")) variables.push_back(variable.text);
      in_.expect(":");
    }
    context.type = in_.qualified_name("a class", false);
    if (!in_.accept("::")) return parse_invariants(context.invariants, variables);
    context.operation = parse_signature();
    parse_conditions(context.operation);
  }

  int parse_bound() {
    if (in_.accept("*")) return unbounded;
    const std::string_view text = in_.peek().text;
    int bound = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), bound);
    if (error != std::errc() || end != text.data() + text.size()) in_.fail_expecting("a bound or '*'");
    in_.take();
    return bound;
  }

  Multiplicity parse_multiplicity() {
    Multiplicity multiplicity = {.ranges = {}};
    in_.expect("[");
    do {
      const std::uint32_t begin = in_.peek().begin;
      const int lower = parse_bound();
      const int upper = in_.accept("..") ? parse_bound() : lower;
      if (upper != unbounded && (lower == unbounded || lower > upper)) {
        throw ReadError{in_.span_from(begin), "the lower bound is greater than the upper"};
      }
      multiplicity.ranges.push_back({std::max(lower, 0), upper});
    } while (in_.accept(","));
    in_.expect("]");
    return multiplicity;
  }

  void parse_ends(ClassDeclaration& declared) {
    in_.expect("between");
    while (at_member("[") || at_member("#") || declared.ends.size() < 2) declared.ends.push_back(parse_end());
  }

  EndDeclaration parse_end() {
    if (in_.at("end")) in_.fail_expecting("two or more ends, as in Person[*] role employee");
    EndDeclaration end = {.type = in_.qualified_name("a class"), .multiplicity = parse_multiplicity()};
    if (in_.accept("role")) {
      end.role = in_.name("a role name");
    } else {
      end.role = {end.type.text.substr(end.type.text.rfind(':') + 1), end.type.span};
      end.role.text[0] = absl::ascii_tolower(end.role.text[0]);
    }
    while (in_.peek_second().text != "[" && parse_end_property(end)) in_.accept(",");
    in_.accept(";");
    return end;
  }

  bool parse_end_property(EndDeclaration& end) {
    if (in_.accept("ordered")) {
      end.is_ordered = true;
    } else if (in_.accept("union")) {
      end.is_union = true;
    } else if (in_.accept("subsets")) {
      end.subsets.push_back(in_.name("a role name"));
    } else if (in_.accept("redefines")) {
      end.redefines.push_back(in_.name("a role name"));
    } else if (in_.accept("qualifier")) {
      end.qualifiers = parse_parameters();
    } else if (in_.accept("derived") || in_.accept("derive")) {
      if (in_.at("(")) end.derivation_parameters = parse_parameters();
      if (!in_.accept(":")) in_.expect("=");
      end.derivation = in_.expression();
    } else {
      return false;
    }
    return true;
  }

  Scanner in_;
  UseFile file_;
};

}  // namespace

UseFile parse_use(const SourcePtr& file) { return UseParser(file).parse(); }

}  // namespace lazuli::model
