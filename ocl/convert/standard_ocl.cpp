#include "ocl/convert/standard_ocl.h"

#include <algorithm>
#include <set>

#include "ocl/model/text.h"
#include "ocl/syntax/scanner.h"

namespace lazuli::ocl {

using model::FeatureId;
using model::no_id;

namespace {

// Remembers which feature each name in an expression turned out to mean.
class RecordingScope : public ModelScope {
 public:
  using ModelScope::ModelScope;

  CorePtr property(const CorePtr& source, const Syntax& feature, const CheckOperand& check) const override {
    CorePtr value = ModelScope::property(source, feature, check);
    if (value) features[feature.focus.begin] = feature_meant(*source->type, feature);
    return value;
  }

  mutable std::map<std::uint32_t, FeatureId> features;  // By where their names begin.
};

class Respeller {
 public:
  Respeller(const RecordingScope& scope, const EcorePlan& plan, const Setting& setting, const Span& whole)
      : scope_(scope), metamodel_(scope.binding().metamodel), plan_(plan), text_(whole.file->text()) {
    for (const Parameter& parameter : setting.parameters) declared_.insert(parameter.name);
  }

  std::string respell(const Syntax& expression) {
    find_declared(expression);
    visit(expression);
    std::ranges::stable_sort(edits_, {}, &Edit::begin);
    std::string result;
    std::uint32_t copied = 0;
    for (const Edit& edit : edits_) {
      result.append(text_.substr(copied, edit.begin - copied)).append(edit.text);
      copied = edit.end;
    }
    return result.append(text_.substr(copied));
  }

 private:
  struct Edit {
    std::uint32_t begin;
    std::uint32_t end;
    std::string text;
  };

  void replace(std::uint32_t begin, std::uint32_t end, std::string_view text) {
    edits_.push_back({begin, end});
    edits_.back().text = text;
  }
  void insert(std::uint32_t at, std::string_view text) { replace(at, at, text); }

  // Just past the first such symbol from a place on.
  std::uint32_t after(const Syntax& node, std::uint32_t from, std::string_view symbol) const {
    Scanner scanner({node.span.file, from, node.span.end});
    while (scanner.peek().kind != Token::Kind::End && !scanner.take().is(symbol)) {
    }
    return scanner.position();
  }

  static std::vector<SyntaxPtr> parts_of(const Syntax& node) {
    std::vector<SyntaxPtr> parts = node.qualifiers;
    for (const Declarator& variable : node.variables) parts.push_back(variable.value);
    if (node.accumulator) parts.push_back(node.accumulator->value);
    parts.insert(parts.end(), node.operands.begin(), node.operands.end());
    std::erase(parts, nullptr);
    return parts;
  }

  void find_declared(const Syntax& node) {
    for (const Declarator& variable : node.variables)
      (node.form == Syntax::Form::Tuple ? part_names_ : declared_).insert(variable.name);
    if (node.accumulator) declared_.insert(node.accumulator->name);
    if (node.source) find_declared(*node.source);
    for (const SyntaxPtr& part : parts_of(node)) find_declared(*part);
  }

  bool is_users_operation(const std::string& name) const {
    return std::ranges::count(metamodel_.operations, name, &model::Operation::name) > 0;
  }

  void visit(const Syntax& node) {
    if (node.form == Syntax::Form::Feature) return visit_feature(node);
    if (node.form == Syntax::Form::HashName) {
      const model::Literal& literal = metamodel_.literals[scope_.literal_named(node)];
      return replace(node.focus.begin, node.focus.end,
                     metamodel_.classifiers[literal.enumeration].name + "::");
    }
    if (node.form == Syntax::Form::Operator && (node.text == "div" || node.text == "mod")) {
      insert(node.operands[0]->span.begin, "(");
      visit(*node.operands[0]);
      replace(node.operands[0]->span.end, node.operands[1]->span.begin, ")." + node.text + "(");
      visit(*node.operands[1]);
      return insert(node.operands[1]->span.end, ")");
    }
    for (const Declarator& part : node.variables) {
      if (node.form == Syntax::Form::Tuple && !part.type)
        replace(part.span.end, part.value->span.begin, " = ");
    }
    for (const SyntaxPtr& part : parts_of(node)) visit(*part);
  }

  void visit_feature(const Syntax& node) {
    const auto recorded = scope_.features.find(node.focus.begin);
    if (recorded == scope_.features.end() && !is_users_operation(node.text) && respell_use_word(node)) return;
    if (node.source) visit(*node.source);
    if (recorded != scope_.features.end()) return respell_property(node, recorded->second);
    const bool is_operation = node.source ? node.arrow || !part_names_.contains(node.text)
                                          : node.path.size() == 1 && !declared_.contains(node.text) &&
                                                !scope_.type_named(node) && is_users_operation(node.text);
    if (is_operation && !node.called) insert(end_of_name(node), "()");
    for (const SyntaxPtr& part : parts_of(node)) visit(*part);
  }

  std::uint32_t end_of_name(const Syntax& node) const {
    return node.at_pre ? after(node, node.focus.end, "pre") : node.focus.end;
  }

  bool respell_use_word(const Syntax& node) {
    if (node.arrow || (!node.source && declared_.contains(node.text))) return false;
    const std::uint32_t last = node.operands.empty() ? node.focus.end : node.operands.back()->span.end;
    const std::uint32_t end = node.called ? after(node, last, ")") : last;
    if (node.text == "isDefined" || node.text == "isUndefined") {
      const bool is_negated = node.text == "isDefined";
      if (is_negated) insert(node.source ? node.source->span.begin : node.focus.begin, "(not ");
      if (node.source) visit(*node.source);
      replace(node.focus.begin, end, is_negated ? "oclIsUndefined())" : "oclIsUndefined()");
      return true;
    }
    if (node.source || scope_.type_named(node)) return false;
    const std::string type(node.operands.size() == 1 ? model::text_of(node.operands[0]->span) : "");
    const std::string standard = node.text == "Undefined"      ? "null"
                                 : node.text == "oclEmpty"     ? type + "{}"
                                 : node.text == "oclUndefined" ? "(let none : " + type + " = null in none)"
                                                               : "";
    if (!standard.empty()) replace(node.focus.begin, end, standard);
    return !standard.empty();
  }

  void respell_property(const Syntax& node, FeatureId id) {
    if (id == no_id || !is_from_use(metamodel_, metamodel_.features[id].owner)) return;
    const model::Feature& feature = metamodel_.features[id];
    const EcorePlan::Feature* planned = plan_.feature_for(id);
    if (planned == nullptr) type_error(node.focus, "it uses " + metamodel_.feature_name(id));
    const bool has_values = !node.qualifiers.empty() && !start_of(metamodel_, feature).qualifiers.empty();
    const std::string name = has_values ? qualified_name_of(*planned) : planned->name;
    // A variable of the new name must not capture it.
    if (name != node.text && !node.source && declared_.contains(name))
      type_error(node.focus, "a variable hides " + model::quote(name));
    if (name != node.text) replace(node.focus.begin, node.focus.end, name);
    if (node.qualifiers.empty()) return;
    const std::uint32_t opened = after(node, node.focus.end, "[");
    std::uint32_t closed = after(node, node.qualifiers.back()->span.end, "]");
    if (node.at_pre && end_of_name(node) > closed) closed = end_of_name(node);
    const std::string time = node.at_pre ? "@pre" : "";
    if (!has_values) return replace(node.focus.end, closed, time);
    replace(node.focus.end, opened, time + "(");
    for (std::size_t i = 0; i < node.qualifiers.size(); ++i) {
      if (i > 0) replace(node.qualifiers[i - 1]->span.end, node.qualifiers[i]->span.begin, ", ");
      visit(*node.qualifiers[i]);
    }
    replace(node.qualifiers.back()->span.end, closed, ")");
  }

  const RecordingScope& scope_;
  const model::Metamodel& metamodel_;
  const EcorePlan& plan_;
  std::string_view text_;
  std::set<std::string> declared_;
  std::set<std::string> part_names_ = {"first", "second"};  // Those of `product`, and of tuples made here.
  std::vector<Edit> edits_;                                 // Those at one place stay in this order.
};

}  // namespace

std::string standard_ocl(const Binding& source, const EcorePlan& plan, const std::string& text,
                         const Setting& setting) {
  const RecordingScope scope(source, source.metamodel.classifiers[setting.context].package,
                             setting.is_postcondition);
  const Span whole = model::span_over("", text);
  const SyntaxPtr syntax = scope.parse(whole);
  Diagnostics ignored;
  Checker checker = scope.checker(ignored);
  checker.bind("self", make_variable("self", source.types.of(setting.context)), true);
  for (const Parameter& each : setting.parameters)
    checker.bind(each.name, make_variable(each.name, each.type));
  checker.check(*syntax);
  return Respeller(scope, plan, setting, whole).respell(*syntax);
}

}  // namespace lazuli::ocl
