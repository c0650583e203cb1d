#include "ocl/desugar/optimiser.h"
#include "ocl/desugar/program.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::ocl {
namespace {

using Form = Core::Form;

class Extractor {
 public:
  Extractor(Program& program, const Builder& builder, bool strict, std::vector<Function>& constants)
      : program_(program), builder_(builder), strict_(strict), constants_(constants) {}

  void visit(CorePtr& node) {
    if (is_constant(*node)) return extract(node);
    if (node->form == Form::Let && is_constant(*node->children[0])) {
      extract(node->children[0]);
      substitute(node->children[1], node->variable, *node->children[0]);
      node = CorePtr(node->children[1]);
      return visit(node);
    }
    if (node->operation && node->operation->traits.indexed && is_constant(*node->children[0])) {
      node->children[0] = indexed(node->children[0], builder_, strict_);
    }
    for (CorePtr& child : node->children) visit(child);
  }

 private:
  // What is kept is as large as the model at most, unless the user built something larger from it.
  bool is_constant(const Core& node) const {
    if (!node.type || node.form == Form::Body || node.extent != Extent::Finite) return false;
    const auto is_worth_keeping = [&](const Core& part) {
      return part.operation == kept_ || is_class_extent(part, builder_) || is_call_of(part, group_);
    };
    return occurs(node, is_worth_keeping) && free_variables(node).empty();
  }

  // An extent is cached already.
  void extract(CorePtr& node) {
    if (node->operation == kept_ || is_class_extent(*node, builder_)) return;
    const Function& constant =
        constants_.emplace_back(Function{program_.declare_memoised("constant"), {}, node});
    node = std::make_shared<Core>(Core{.symbol = constant.symbol, .operation = kept_, .type = node->type});
  }

  static void substitute(CorePtr& node, const VariablePtr& variable, const Core& value) {
    if (node->form == Form::Variable && node->variable == variable) node = copy_of(value);
    for (CorePtr& child : node->children) substitute(child, variable, value);
  }

  Program& program_;
  const Builder& builder_;
  bool strict_;
  std::vector<Function>& constants_;
  SymbolId group_ = builder_.symbol("group", 4);
  OperationPtr kept_ = std::make_shared<Operation>(Operation{.is_definition = true});
};

}  // namespace

std::vector<Function> extract_constants(Function& function, Program& program, const Builder& builder,
                                        bool strict) {
  std::vector<Function> constants;
  Extractor(program, builder, strict, constants).visit(function.body);
  return constants;
}

}  // namespace lazuli::ocl
