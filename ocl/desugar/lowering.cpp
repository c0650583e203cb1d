// Turns Core into equations. Each binder becomes an operator that takes the variables it captures.
#include <absl/container/flat_hash_map.h>
#include <absl/strings/ascii.h>

#include <algorithm>
#include <deque>

#include "ocl/desugar/program.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::ocl {
namespace {

using Form = Core::Form;
using Index = Expression::Index;

class Lowering {
 public:
  Lowering(Program& program, const Builder& builder)
      : program_(program),
        builder_(builder),
        value_(builder.signature().sorts().find("Value").value_or(no_sort)) {}

  void define(const Function& function) {
    Pending first{.body = function.body, .symbol = function.symbol};
    add_call(first.left, function.symbol, function.parameters);
    pending_.push_back(std::move(first));
    for (; !pending_.empty(); pending_.pop_front()) {
      Pending& next = pending_.front();
      Statement equation{.left = std::move(next.left), .label = signature().symbol(next.symbol).name};
      origins_.clear();
      add(equation.right, *next.body);
      const std::size_t index = program_.add(std::move(equation));
      program_.note_origins(index, origins_);
      if (next.site != nullptr && !next.site->text.empty())
        program_.note({next.site->text, next.site->span, index});
    }
  }

 private:
  // An equation whose right side is still to be written.
  struct Pending {
    Expression left;
    CorePtr body;
    SymbolId symbol = no_symbol;
    const Core* site = nullptr;
  };

  const Signature& signature() const { return program_.module().signature; }

  Index add(Expression& out, const Core& node) {
    const Index index = add_form(out, node);
    // Left sides come this way too, but have only variables and pairs, which no trace points at.
    if (node.written.file && node.form != Form::Variable) {
      origins_.resize(std::max<std::size_t>(origins_.size(), index + 1));
      origins_[index] = node.written;
    }
    return index;
  }

  Index add_form(Expression& out, const Core& node) {
    switch (node.form) {
      case Form::Literal: return out.add_literal(node.symbol, node.text);
      case Form::Place: return add_place(out, node.span);
      case Form::Variable: return add_variable(out, node.variable);
      case Form::Items: return add_items(out, node);
      case Form::Let: return add_let(out, node);
      case Form::Body: return add_body(out, node);
      default: return add_application(out, node);
    }
  }

  Index add_named(Expression& out, std::string_view name, const std::vector<Index>& arguments) {
    return out.add_application(builder_.symbol(name, arguments.size()), arguments);
  }

  Index add_place(Expression& out, const Span& span) {
    return add_named(out, "place",
                     {out.add_literal(integer_symbol, std::to_string(program_.number_place(span)))});
  }

  Index add_variable(Expression& out, const VariablePtr& variable) {
    std::string& name = names_[variable.get()];
    if (name.empty()) {
      name = absl::AsciiStrToUpper(plain_word(variable->name));
      if (const int uses = ++name_uses_[name]; uses > 1) name += "-" + std::to_string(uses);
    }
    return out.add_variable(name, value_);
  }

  Index add_call(Expression& out, SymbolId symbol, const std::vector<VariablePtr>& variables,
                 const Core* last = nullptr) {
    std::vector<Index> arguments;
    arguments.reserve(variables.size() + 1);
    for (const VariablePtr& variable : variables) arguments.push_back(add_variable(out, variable));
    if (last != nullptr) arguments.push_back(add(out, *last));
    return out.add_application(symbol, arguments);
  }

  // Null is refused where the signature says `[1]`.
  Index add_operand(Expression& out, const Core& call, std::size_t index) {
    const CorePtr& operand = call.children[index];
    if (!call.operation) return add(out, *operand);
    const Operation& operation = *call.operation;
    const std::size_t sources = operation.source.type ? 1 : 0;
    if (!(index < sources ? operation.source : operation.parameters[index - sources]).required)
      return add(out, *operand);
    if (operand->form != Form::Body) return add(out, *builder_.required(call.span, operand));
    operand->children.back() = builder_.required(call.span, operand->children.back());
    return add(out, *operand);
  }

  Index add_application(Expression& out, const Core& node) {
    std::vector<Index> arguments;
    arguments.reserve(node.children.size() + 1);
    for (std::size_t i = 0; i < node.children.size(); ++i) arguments.push_back(add_operand(out, node, i));
    if (node.operation && node.operation->takes_place) arguments.push_back(add_place(out, node.span));
    const Index call = out.add_application(node.symbol, arguments);
    if (!node.span.file || (node.operation && node.operation->traits.total)) return call;
    return add_named(out, "_@_", {call, add_place(out, node.span)});
  }

  Index add_items(Expression& out, const Core& node) {
    std::vector<Index> items;
    items.reserve(node.children.size());
    for (const CorePtr& child : node.children) items.push_back(add(out, *child));
    const auto is_range = [&](std::size_t index) { return !node.children[index]->type; };
    std::size_t count = items.size();
    Index rest = count > 0 && is_range(count - 1) ? items[--count] : add_named(out, "end", {});
    const SymbolId cell = builder_.symbol("_::_", 2);
    while (count-- > 0) {
      rest = out.add_application(is_range(count) ? builder_.symbol("concat", 2) : cell,
                                 std::array{items[count], rest});
    }
    return rest;
  }

  // Whether evaluating the node surely evaluates the variable, which then needs no suspension.
  bool forces(const Core& node, const VariablePtr& variable) const {
    if (node.form == Form::Variable) return node.variable == variable;
    if (node.form == Form::Let) return forces(*node.children[1], variable);
    if (node.form != Form::Apply) return false;
    const std::vector<int>& strategy = signature().symbol(node.symbol).attributes.strategy;
    const auto first_attempt = std::ranges::find(strategy, 0);
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      const bool is_eager =
          strategy.empty() || std::find(strategy.begin(), first_attempt, i + 1) != first_attempt;
      if (is_eager && forces(*node.children[i], variable)) return true;
    }
    return false;
  }

  Index add_let(Expression& out, const Core& node) {
    std::vector<VariablePtr> captured = free_variables(*node.children[1]);
    std::erase(captured, node.variable);
    std::vector<int> eager;
    if (node.eager || forces(*node.children[1], node.variable))
      eager.push_back(static_cast<int>(captured.size()) + 1);
    Pending equation{.body = node.children[1], .symbol = program_.declare("let", captured.size() + 1, eager)};
    const SymbolId symbol = equation.symbol;
    add_call(equation.left, symbol, captured, Builder::use(node.variable).get());
    pending_.push_back(std::move(equation));
    return add_call(out, symbol, captured, node.children[0].get());
  }

  Index add_body(Expression& out, const Core& node) {
    const std::vector<VariablePtr> captured = free_variables(node);
    const SymbolId symbol = program_.declare("body", captured.size(), {}, "Body");
    Pending equation{.body = node.children.back(), .symbol = symbol, .site = &node};
    std::vector<Index> arguments = {add_call(equation.left, symbol, captured)};
    for (std::size_t i = 0; i + 1 < node.children.size(); ++i)
      arguments.push_back(add(equation.left, *node.children[i]));
    equation.left.add_application(node.symbol, arguments);
    pending_.push_back(std::move(equation));
    return add_call(out, symbol, captured);
  }

  Program& program_;
  const Builder& builder_;
  SortId value_;
  std::deque<Pending> pending_;
  std::vector<Span> origins_;  // Of the right side that is being written.
  absl::flat_hash_map<const Variable*, std::string> names_;
  absl::flat_hash_map<std::string, int> name_uses_;
};

}  // namespace

void Program::define(const Function& function, const Builder& builder) {
  Lowering(*this, builder).define(function);
}

}  // namespace lazuli::ocl
