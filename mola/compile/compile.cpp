#include "mola/compile/compile.h"

#include <algorithm>
#include <deque>
#include <set>

#include "mola/compile/actions.h"
#include "mola/compile/calls.h"
#include "mola/compile/flow.h"
#include "mola/compile/mended_node.h"
#include "mola/compile/queries.h"
#include "mola/compile/search_plan.h"
#include "mola/syntax/parser.h"

namespace lazuli::mola {
namespace {

using ocl::type_error;
using syntax::Statement;

class DiagramCompiler {
 public:
  DiagramCompiler(const Scope& scope, const Callees& callees, Program& program, Diagnostics& diagnostics)
      : scope_(scope), callees_(callees), program_(program), diagnostics_(diagnostics) {}

  Diagram run(const syntax::Diagram& written) {
    Diagram diagram = {written.name.text};
    for (SlotId slot = 0; slot < scope_.size(); ++slot)
      diagram.slots.push_back({scope_[slot].variable->name, scope_.type_of(slot)});
    for (const FlowStep& each : lay_out_flow(written, scope_, diagnostics_)) {
      Step& step = diagram.steps.emplace_back(each.step);
      if (each.statement == nullptr || !each.known) continue;
      Names names(scope_, *each.known, diagnostics_);
      attempt(diagnostics_, [&] { fill_in(step, *each.statement, names); });
    }
    return diagram;
  }

 private:
  void fill_in(Step& step, const Statement& statement, Names& names) {
    if (step.kind == Step::Kind::Call) return check_call(statement.call, callees_, names, program_, step);
    if (step.kind == Step::Kind::Enter) {
      step.item = program_.loops.size();
      program_.loops.push_back(loop(statement, names));
    } else if (step.kind == Step::Kind::Rule) {
      const RulePattern pattern = check_pattern(statement.rule, false, names);
      step.item = program_.rules.size();
      program_.rules.push_back({search(pattern, false, statement.span),
                                check_actions(statement.rule, names, program_, diagnostics_)});
    }
  }

  Search search(const RulePattern& checked, bool is_loop, const Span& span) {
    const Pattern& pattern = checked.pattern;
    const auto add = [&](Wanted wanted) {
      return add_query(program_, scope_, desugar(scope_.binding(), pattern, wanted), span);
    };
    Search result = {checked.references};
    for (const Pattern::Node& node : pattern.nodes)
      result.matched.push_back(scope_.find(node.variable).value_or(0));
    if (is_loop && !pattern.nodes.empty()) {
      result.query = add(Wanted::EachOfFirst);
      result.again = add(Wanted::FirstAgain);
    } else if (!pattern.is_empty()) {
      result.query = add(Wanted::First);
    }
    return result;
  }

  Loop loop(const Statement& statement, Names& names) {
    const bool is_while = statement.kind == Statement::Kind::While;
    RulePattern checked = check_pattern(statement.rule, !is_while, names);
    std::vector<Pattern::Node>& nodes = checked.pattern.nodes;
    if (is_while && !nodes.empty())
      std::swap(nodes[0], nodes[mended_node(statement, checked.pattern, scope_)]);
    Loop result = {.kind = is_while             ? Loop::Kind::While
                           : statement.is_fixed ? Loop::Kind::Fixed
                                                : Loop::Kind::NotFixed,
                   .head = {search(checked, true, statement.span),
                            check_actions(statement.rule, names, program_, diagnostics_)},
                   .is_ordered = std::ranges::any_of(
                       checked.pattern.edges,
                       [](const Pattern::Edge& edge) { return edge.order != syntax::Order::None; }),
                   .variable_type = nodes.empty() ? model::no_id : nodes[0].variable->type->classifier};

    std::set<SlotId> inner;
    const auto examine = [&](const Statement& each) {
      for (const syntax::Element& element : each.rule.elements) {
        if (!element.name.is_reference && element.type) inner.insert(scope_.require(element.name));
      }
      if (!is_while) refuse_changed_inputs(each, result.head.search);
    };
    examine(statement);
    for_each_statement(statement.body, examine);
    result.inner_elements.assign(inner.begin(), inner.end());
    return result;
  }

  // Rule 16.
  void refuse_changed_inputs(const Statement& inner, const Search& head) const {
    std::vector<std::string> changed = changed_by(inner.call, callees_);
    for (const syntax::Assignment& each : inner.rule.assignments) {
      if (!each.attribute) changed.push_back(each.target.text);
    }
    const Query& query = program_.queries[head.query.value_or(0)];
    for (const SlotId input : query.inputs) {
      const std::string& name = scope_[input].variable->name;
      if (std::ranges::count(changed, name) == 0) continue;
      type_error(inner.span, "this changes `@" + name + "`, which the head of the foreach loop on line " +
                                 std::to_string(inner.span.file->position_of(query.plain.span.begin).line) +
                                 " matches with; test it in the loop's body, or use `while`");
    }
  }

  const Scope& scope_;
  const Callees& callees_;
  Program& program_;
  Diagnostics& diagnostics_;
};

// Rules 1 and 10.
std::size_t find_main(const std::vector<syntax::Diagram>& diagrams, const SourcePtr& source) {
  const auto main = std::ranges::find_if(diagrams, &syntax::Diagram::is_main);
  if (main == diagrams.end()) type_error({source}, "the program has no main diagram; write `main { ... }`");
  const auto second = std::ranges::find_if(main + 1, diagrams.end(), &syntax::Diagram::is_main);
  if (second != diagrams.end()) type_error(second->name.span, "the program already has a main diagram");
  if (!main->parameters.empty())
    type_error(main->parameters[0].name.span, "the main diagram has no parameters");
  return main - diagrams.begin();
}

}  // namespace

std::optional<Program> compile(const SourcePtr& source, const ocl::Binding& binding,
                               const Externals& externals, Diagnostics& diagnostics) {
  const int errors = diagnostics.error_count();
  Program program = {.equations = binding.compiler.program(), .source = source};
  program.first_symbol = static_cast<SymbolId>(program.equations.module().signature.symbol_count());
  std::vector<syntax::Diagram> diagrams;
  attempt(diagnostics, [&] {
    if (!binding.is_finite)
      type_error({}, "equations make objects of this model, and those cannot be changed");
    diagrams = syntax::Parser(source).program();
    program.main = find_main(diagrams, source);
  });
  std::deque<Scope> scopes;
  for (const syntax::Diagram& diagram : diagrams) scopes.emplace_back(binding, diagram, diagnostics);
  if (diagnostics.error_count() > errors) return std::nullopt;

  Callees callees;
  for (std::size_t index = 0; index < diagrams.size(); ++index) {
    const syntax::Name& name = diagrams[index].name;
    attempt(diagnostics, [&] {
      const auto [callee, is_new] =
          callees.emplace(name.text, Callee{&diagrams[index], &scopes[index], index});
      if (!is_new) type_error(name.span, name.quoted() + " is already defined");
      if (diagrams[index].is_external) find_external(callee->second, externals);
    });
  }
  if (diagnostics.error_count() > errors) return std::nullopt;

  for (std::size_t index = 0; index < diagrams.size(); ++index) {
    DiagramCompiler compiler(scopes[index], callees, program, diagnostics);
    attempt(diagnostics, [&] { program.diagrams.push_back(compiler.run(diagrams[index])); });
  }
  if (diagnostics.error_count() > errors) return std::nullopt;
  warn_of_unset_attributes(program, binding.metamodel, diagnostics);
  return program;
}

}  // namespace lazuli::mola
