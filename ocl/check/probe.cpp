#include <algorithm>

#include "ocl/check/explanation.h"
#include "ocl/desugar/traversal.h"
#include "ocl/syntax/synthesis.h"

namespace lazuli::ocl {
namespace {

using Form = Syntax::Form;

// Each level compiles its parts once more, so below this a part is explained as a whole.
constexpr int deepest_part = 16;

bool is_operator(const Syntax& syntax, std::string_view name) {
  return syntax.form == Form::Operator && syntax.text == name;
}

bool is_iteration(const Syntax& syntax, std::string_view name) {
  return syntax.form == Form::Feature && syntax.text == name && syntax.source && !syntax.safe &&
         syntax.operands.size() == 1;
}

// Whether the reader can see the value already.
bool is_evident(const Syntax& syntax) {
  if (syntax.form == Form::Feature) return !syntax.source && !syntax.called && syntax.path.size() > 1;
  if (syntax.form == Form::Operator) return syntax.operands.size() == 1 && is_evident(*syntax.operands[0]);
  if (syntax.form == Form::Collection || syntax.form == Form::Range) {
    return std::ranges::all_of(syntax.operands, [](const SyntaxPtr& item) { return is_evident(*item); });
  }
  return syntax.form <= Form::HashName;
}

void gather_operands(const Syntax& syntax, const std::string& name, std::vector<const Syntax*>& operands) {
  if (!is_operator(syntax, name)) return operands.push_back(&syntax);
  for (const SyntaxPtr& operand : syntax.operands) gather_operands(*operand, name, operands);
}

class ProbeCompiler {
 public:
  ProbeCompiler(const ModelScope& scope, Program& program, std::vector<Parameter> parameters)
      : scope_(scope), program_(program), parameters_(std::move(parameters)) {}

  Probe compile(const Syntax& syntax, int depth, Diagnostics& warnings) {
    Probe probe;
    probe.query = scope_.compile(program_, parameters_, syntax.span, warnings, [&](Checker& checker) {
      CorePtr core = checker.check_as(syntax, make_type(Type::Kind::Boolean), "a constraint");
      probe.is_constant = free_variables(*core).empty();
      return core;
    });
    const std::size_t outer = parameters_.size();
    try {
      if (depth < deepest_part) take_apart(probe, syntax, depth + 1);
    } catch (const Refusal&) {
      // A part may have no meaning alone, as `not a` has none in `not a = b`.
      probe = {.query = probe.query, .is_constant = probe.is_constant};
    }
    parameters_.resize(outer);
    return probe;
  }

 private:
  Query compile_value(const Syntax& syntax) {
    return scope_.compile(program_, parameters_, syntax.span, ignored_,
                          [&](Checker& checker) { return checker.check(syntax); });
  }

  void bind(const Declarator& variable, const TypePtr& type) {
    parameters_.push_back({variable.name,
                           variable.type ? scope_.checker(ignored_).resolve_type(*variable.type) : type,
                           variable.name.empty()});
  }

  void take_apart(Probe& probe, const Syntax& syntax, int depth) {
    std::vector<const Syntax*> parts;
    for (const SyntaxPtr& operand : syntax.operands) parts.push_back(operand.get());
    if (is_operator(syntax, "and") || is_operator(syntax, "or")) {
      probe.form = syntax.text == "and" ? Probe::Form::And : Probe::Form::Or;
      parts.clear();
      gather_operands(syntax, syntax.text, parts);
    } else if (is_operator(syntax, "implies") || is_operator(syntax, "not")) {
      probe.form = syntax.text == "not" ? Probe::Form::Not : Probe::Form::Implies;
    } else if (syntax.form == Form::If) {
      probe.form = Probe::Form::If;
    } else if (syntax.form == Form::Let) {
      probe.form = Probe::Form::Let;
      probe.operands = {compile_value(*syntax.variables[0].value)};
      bind(syntax.variables[0], probe.operands[0].type);
    } else if (is_iteration(syntax, "isUnique")) {
      return add_repetition(probe, syntax);
    } else if (!open_quantifier(probe, syntax)) {
      return add_operands(probe, syntax);
    }
    for (const Syntax* part : parts) probe.parts.push_back(compile(*part, depth, ignored_));
  }

  bool open_quantifier(Probe& probe, const Syntax& syntax) {
    if (!is_iteration(syntax, "forAll") && !is_iteration(syntax, "exists")) return false;
    const Query source = compile_value(*syntax.source);
    if (source.type->is(Type::Kind::Map) ||
        std::ranges::any_of(syntax.variables, &Declarator::is_co_iterator))
      return false;
    probe.form = syntax.text == "forAll" ? Probe::Form::ForAll : Probe::Form::Exists;
    probe.operands = {source};
    if (syntax.variables.size() <= 1 || source.extent == Extent::Finite)
      probe.suspects = compile_suspects(syntax, source.type);
    for (const Declarator& variable :
         syntax.variables.empty() ? std::vector<Declarator>(1) : syntax.variables) {
      probe.variables.push_back(variable.name.empty() ? "the element" : variable.name);
      bind(variable, source.type->is_collection() ? source.type->element() : source.type);
    }
    return true;
  }

  // The quantifier itself, which the optimiser may give an index, but listing the elements that it heeds.
  Query compile_suspects(const Syntax& syntax, const TypePtr& source) {
    return scope_.compile(program_, parameters_, syntax.span, ignored_, [&](Checker& checker) {
      CorePtr whole = checker.check(syntax);
      Core& loop = whole->form == Core::Form::Let ? *whole->children[1] : *whole;
      loop.symbol =
          scope_.binding().builder().symbol(syntax.text == "forAll" ? "counterexamples" : "examples", 2);
      whole->type = loop.type = source;
      whole->extent = loop.extent = loop.children[0]->extent;
      return whole;
    });
  }

  void add_repetition(Probe& probe, const Syntax& syntax) {
    const SyntaxPtr& body = syntax.operands[0];
    const auto iterated = [&](const std::string& name, const SyntaxPtr& with) {
      auto loop = std::make_shared<Syntax>(syntax);
      loop->path = {loop->text = name};
      loop->operands = {with};
      return loop;
    };
    const SyntaxPtr values = arrow_call(iterated("collectNested", body), "asSequence", body->span);
    probe.form = Probe::Form::Unique;
    probe.operands = {compile_value(*arrow_call(values, "firstRepeating", body->span))};
    const std::string repeated = "the repeated value";
    parameters_.push_back({repeated, probe.operands[0].type});
    auto has_it = std::make_shared<Syntax>(
        Syntax{.form = Form::Operator, .span = body->span, .focus = body->span, .text = "="});
    has_it->operands = {body, feature_of(nullptr, {repeated}, body->span)};
    probe.operands.push_back(compile_value(*iterated("select", has_it)));
  }

  void add_operands(Probe& probe, const Syntax& syntax) {
    const std::span<const OperationPtr> operations = scope_.binding().compiler.catalog().named(syntax.text);
    const bool is_iterator =
        syntax.text == "iterate" || std::ranges::any_of(operations, &Operation::is_iterator);
    std::vector<SyntaxPtr> operands = is_iterator ? std::vector<SyntaxPtr>() : syntax.operands;
    if (syntax.source && (syntax.called || syntax.arrow)) operands.insert(operands.begin(), syntax.source);
    for (const SyntaxPtr& operand : operands) {
      if (is_evident(*operand)) continue;
      const Query query = compile_value(*operand);
      if (!query.type->is(Type::Kind::Meta)) probe.operands.push_back(query);
    }
  }

  const ModelScope& scope_;
  Program& program_;
  std::vector<Parameter> parameters_;
  Diagnostics ignored_;
};

}  // namespace

Probe compile_probe(const ModelScope& scope, Program& program, const std::vector<Parameter>& parameters,
                    const Syntax& expression, Diagnostics& warnings) {
  return ProbeCompiler(scope, program, parameters).compile(expression, 0, warnings);
}

}  // namespace lazuli::ocl
