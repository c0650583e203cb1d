#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <bit>

#include "ocl/desugar/optimiser.h"
#include "ocl/desugar/traversal.h"
#include "ocl/types/backwards.h"

namespace lazuli::ocl {
namespace {

using Form = Core::Form;

// Bit n is set when an expression uses a variable of the loop that is n deep; 0 is outside all loops.
using Depths = std::uint64_t;
constexpr int max_depth = 62;

int level_of(Depths depths) { return std::bit_width(depths | 1) - 1; }

bool is_variable(const Core& node, const VariablePtr& variable) {
  return node.form == Form::Variable && node.variable == variable;
}

bool is_indexed_call(const Core& node) { return node.operation && node.operation->traits.indexed; }

// Arithmetic is cheaper to repeat than to share, and a shared range would keep all its cells alive.
bool is_costly(const Core& node) {
  return occurs(node, [](const Core& part) {
    if (part.form == Form::Body) return true;
    if (!part.operation) return false;
    return part.operation->is_definition || part.type->is_collection() ||
           part.operation->notation == Operation::Notation::Arrow;
  });
}

class Hoister {
 public:
  Hoister(const Builder& builder, bool strict) : builder_(builder), strict_(strict) {}

  Depths visit(CorePtr& node) {
    switch (node->form) {
      case Form::Variable: return variables_[node->variable.get()];
      case Form::Let: return visit_let(node);
      default: return visit_call(node);
    }
  }

 private:
  // What is to be bound just outside a loop, in order.
  struct Loop {
    std::vector<std::pair<VariablePtr, CorePtr>> bindings;
    absl::flat_hash_map<const Variable*, VariablePtr> indexes;
  };

  int depth() const { return static_cast<int>(loops_.size()); }

  Depths visit_let(CorePtr& node) {
    const Depths value = visit(node->children[0]);
    variables_[node->variable.get()] = value;
    if (level_of(value) == depth()) {
      const Depths body = visit(node->children[1]);
      if (level_of(body) < depth() && is_costly(*node->children[1])) hoist(node->children[1], body);
      return value | body;
    }
    loops_[level_of(value)].bindings.emplace_back(node->variable, node->children[0]);
    node = CorePtr(node->children[1]);
    return visit(node);
  }

  Depths visit_call(CorePtr& node) {
    std::vector<Depths> depths;
    depths.reserve(node->children.size());
    Loop own;
    for (CorePtr& child : node->children)
      depths.push_back(child->form == Form::Body ? visit_body(*child, own) : visit(child));
    Depths all = 0;
    for (const Depths each : depths) all |= each;

    if (is_indexed_call(*node) && level_of(depths[0]) < level_of(all)) index(node->children[0], depths[0]);
    for (std::size_t i = 0; i < depths.size(); ++i) {
      CorePtr& child = node->children[i];
      if (level_of(depths[i]) == level_of(all)) continue;
      hoist_values(child, depths[i]);
    }
    for (const auto& [variable, value] : backwards(own.bindings)) node = Builder::let(variable, value, node);
    return all;
  }

  Depths visit_body(Core& body, Loop& own) {
    if (depth() == max_depth) return (Depths{2} << max_depth) - 1;
    loops_.emplace_back();
    const Depths bit = Depths{1} << depth();
    for (std::size_t i = 0; i + 1 < body.children.size(); ++i) {
      occurs(*body.children[i], [&](const Core& part) {
        if (part.form == Form::Variable) variables_[part.variable.get()] = bit;
        return false;
      });
    }
    const Depths depths = visit(body.children.back());
    if ((depths & bit) == 0) hoist_values(body.children.back(), depths);
    own = std::move(loops_.back());
    loops_.pop_back();
    return depths & ~bit;
  }

  // Only OCL values can be bound, so a stream or a list of parts gives up those inside it.
  void hoist_values(CorePtr& node, Depths depths) {
    if (node->form == Form::Body) return;
    if (node->type) {
      if (is_costly(*node)) hoist(node, depths);
      return;
    }
    for (CorePtr& child : node->children) hoist_values(child, depths);
  }

  void hoist(CorePtr& node, Depths depths) {
    const VariablePtr variable = make_variable("shared", node->type, node->extent);
    loops_[level_of(depths)].bindings.emplace_back(variable, node);
    node = Builder::use(variable);
  }

  void index(CorePtr& source, Depths depths) {
    auto& indexes = loops_[level_of(depths)].indexes;
    const Variable* name = source->form == Form::Variable ? source->variable.get() : nullptr;
    if (const auto found = indexes.find(name); found != indexes.end()) {
      source = Builder::use(found->second);
      return;
    }
    source = indexed(source, builder_, strict_);
    hoist(source, depths);
    if (name != nullptr) indexes[name] = source->variable;
  }

  const Builder& builder_;
  bool strict_;
  std::vector<Loop> loops_;
  absl::flat_hash_map<const Variable*, Depths> variables_;
};

// A recursive definition is a loop too. A parameter that it searches and passes on unchanged gets an index,
// which the inner calls find already there.
void index_parameters(Function& function, const Builder& builder, bool strict) {
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    const VariablePtr parameter = function.parameters[i];
    const auto searches = [&](const Core& node) {
      return is_indexed_call(node) && is_variable(*node.children[0], parameter);
    };
    const auto passes = [&](const Core& node) {
      return node.form == Form::Apply && node.symbol == function.symbol &&
             is_variable(*node.children[i], parameter);
    };
    if (!occurs(*function.body, searches) || !occurs(*function.body, passes)) continue;
    function.parameters[i] = std::make_shared<Variable>(*parameter);
    function.body = Builder::let(parameter, indexed(Builder::use(function.parameters[i]), builder, strict),
                                 function.body);
    function.body->eager = true;
  }
}

}  // namespace

CorePtr indexed(const CorePtr& source, const Builder& builder, bool strict) {
  const DataSyntax& data = builder.signature().data();
  const bool finite = strict || source->extent == Extent::Finite;
  const auto flag = std::make_shared<Core>(Core{.symbol = finite ? data.true_symbol : data.false_symbol});
  return builder.apply("index", {source, flag}, source->type);
}

void hoist_invariants(Function& function, const Builder& builder, bool strict) {
  index_parameters(function, builder, strict);
  Hoister(builder, strict).visit(function.body);
}

}  // namespace lazuli::ocl
