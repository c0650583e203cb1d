// What stands in a rule: elements, links, NOT regions and assignments.
#include "mola/syntax/parser.h"
#include "ocl/syntax/synthesis.h"

namespace lazuli::mola::syntax {

using ocl::syntax_error;

void Parser::rule_parts(Rule& rule) {
  const Span opening = open_brace("before the rule's elements");
  while (!accept_closing_brace(opening)) {
    if (++rule_parts_ > max_rule_parts) {
      syntax_error(here(), "a rule has at most " + std::to_string(max_rule_parts) + " parts; split this one");
    }
    rule_part(rule);
  }
  if (rule.elements.empty() && rule.links.empty() && rule.regions.empty() && rule.assignments.empty())
    syntax_error(opening, "a rule needs at least one element");
}

Action Parser::action() {
  if (accept_keyword("not")) return Action::Not;
  if (accept_keyword("create")) return Action::Create;
  return accept_keyword("delete") ? Action::Delete : Action::Match;
}

void Parser::rule_part(Rule& rule) {
  const Span start = here();
  for (const char* word :
       {"rule", "foreach", "while", "call", "if", "var", "goto", "continue", "exit", "end"}) {
    if (!at_keyword(word)) continue;
    syntax_error(start,
                 std::string("`") + word +
                     "` cannot stand inside a rule; put it after the rule, or in a loop's `do { ... }`");
  }
  if (scanner_.peek().is("{")) syntax_error(start, "a constraint follows `where`, without braces");
  if (scanner_.peek().is(","))
    syntax_error(start, "a comma comes only before `attribute := value`; separate a rule's parts with `;`");
  const Action action = this->action();
  if (action == Action::Not && scanner_.peek().is("{")) {
    rule.regions.push_back({.span = start});
    return rule_parts(rule.regions.back());
  }
  const Name first = name_or_reference("an element, a link or `}`");
  const std::optional<Name> feature =
      scanner_.accept(".") ? std::optional(feature_name("a role or an attribute")) : std::nullopt;
  if (action == Action::Match && accept_becomes()) {
    if (!feature && !first.is_reference) {
      syntax_error(first.span, "this assignment follows no element; write `element." + first.text +
                                   "` for an attribute, or `@" + first.text + "` for a variable");
    }
    rule.assignments.push_back({first, feature, ocl_.expression()});
  } else if (feature) {
    rule.links.push_back(link(action, first, *feature));
  } else if (action == Action::Match && accept_keyword("after")) {
    rule.afters.push_back({first, name_or_reference("the element that comes before")});
  } else {
    element(rule, action, first);
  }
}

void Parser::element(Rule& rule, Action action, const Name& name) {
  Element read = {.action = action, .name = name};
  if (scanner_.accept(":")) {
    read.type = class_name();
  } else if (!name.is_reference && action != Action::Delete) {
    ocl_.unexpected("`:` and the class of " + name.quoted());
  }
  for (const Name& word : annotations()) {
    if (word.text != "single" && word.text != "start")
      syntax_error(word.span, "an element's annotation is `single` or `start`");
    read.is_start = true;
  }
  if (accept_keyword("where")) read.constraint = condition();
  const std::size_t earlier = rule.assignments.size();
  while (at_becomes(1) ? !scanner_.peek().is("@") : scanner_.peek().is(",") && at_becomes(2)) {
    scanner_.accept(",");
    Assignment assignment = {.target = name, .attribute = feature_name("an attribute")};
    accept_becomes();
    assignment.value = ocl_.expression();
    const bool sets_object = assignment.attribute->text == "self";
    if (rule.assignments.size() > earlier && (sets_object || !rule.assignments.back().attribute))
      syntax_error(assignment.attribute->span, "`self :=` does not combine with other assignments");
    if (sets_object) assignment.attribute.reset();
    rule.assignments.push_back(std::move(assignment));
  }
  if (at_keyword("where")) syntax_error(here(), "an element has one constraint, before its assignments");
  // `@v, self := x` is only another way to write `@v := x`.
  const bool sets_object = rule.assignments.size() > earlier && !rule.assignments.back().attribute;
  if (sets_object && name.is_reference && action == Action::Match && !read.constraint) return;
  rule.elements.push_back(std::move(read));
}

// OCL's own reading of a type would take an annotation for a multiplicity.
SyntaxPtr Parser::class_name() {
  const std::uint32_t begin = scanner_.peek().begin;
  if (!ocl_.at_name()) ocl_.unexpected("a class");
  const std::vector<std::string> path = ocl_.path();
  return ocl::feature_of(nullptr, path, scanner_.span_from(begin));
}

Link Parser::link(Action action, const Name& from, const Name& role) {
  Link read = {.action = action, .from = from, .role = role};
  const bool has_both_roles = scanner_.accept("<");
  if (!scanner_.accept("->")) ocl_.unexpected("`->` and the element at the link's other end, or `:=`");
  read.to = name_or_reference("the element at the link's other end");
  if (has_both_roles) {
    ocl_.expect(".", "and the role that leads back");
    read.back_role = feature_name("the role that leads back");
  } else if (scanner_.peek().is(":")) {
    syntax_error(here(), "a link only names its ends; give " + read.to.quoted() + " a line of its own");
  }
  read.span = scanner_.span_from(from.span.begin);
  for (const Name& word : annotations()) {
    if (word.text == "ordered" || word.text == "reverse_ordered") {
      read.order = word.text == "ordered" ? Order::Forward : Order::Reverse;
    } else if (word.text == "c") {
      read.is_check = true;
    } else if (word.text != "1" && word.text != "*") {
      syntax_error(word.span, "a link's annotation is `ordered`, `reverse_ordered`, `1`, `*` or `c`");
    }
  }
  return read;
}

std::vector<Name> Parser::annotations() {
  std::vector<Name> words;
  if (!scanner_.accept("[")) return words;
  do {
    const Span span = here();
    words.push_back({scanner_.take().text, span});
  } while (scanner_.accept(","));
  ocl_.expect("]", "after the annotation");
  return words;
}

}  // namespace lazuli::mola::syntax
