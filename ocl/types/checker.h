#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ocl/syntax/refusal.h"
#include "ocl/syntax/tree.h"
#include "ocl/types/core.h"
#include "ocl/types/model_view.h"

namespace lazuli::ocl {

struct Language {
  Dialect dialect = Dialect::Ocl24;
  bool strict = false;
};

// Resolves the names of one expression, gives it a type and turns it into Core. It throws Refusal at the
// first error, and is of no use afterwards.
class Checker {
 public:
  Checker(const Builder& builder, const Catalog& catalog, const ModelView& model, Language language,
          Diagnostics& warnings)
      : builder_(builder), catalog_(catalog), model_(model), language_(language), warnings_(warnings) {}

  // The features of an implicit variable, such as `self`, can be named without it.
  void bind(const std::string& name, VariablePtr variable, bool implicit = false);

  CorePtr check(const Syntax& syntax);

  // `what` names the expression in the error, as in "the condition".
  CorePtr check_as(const Syntax& syntax, const TypePtr& type, const std::string& what);

  TypePtr resolve_type(const Syntax& syntax);

 private:
  struct Binding {
    std::string name;
    VariablePtr variable;
    bool implicit = false;
  };

  // What an iterator ranges over, and a pattern for each of its variables.
  struct Loop {
    CorePtr source;
    std::vector<CorePtr> patterns;
    bool paired = false;  // Each element comes with its position, or with its value in a Map.
  };

  // checker.cpp
  CorePtr dispatch(const Syntax& syntax);
  CorePtr constant(const Syntax& syntax);
  CorePtr conditional(const Syntax& syntax);
  CorePtr let(const Syntax& syntax);
  CorePtr declared_value(const Declarator& declarator, TypePtr& type);
  CorePtr collection(const Syntax& syntax);
  CorePtr range(const Syntax& syntax);
  CorePtr map(const Syntax& syntax);
  CorePtr tuple(const Syntax& syntax);
  TypePtr find_type(const Syntax& name);
  CorePtr flattened_in_ocl11(const Span& span, CorePtr value);

  // features.cpp
  CorePtr operator_call(const Syntax& syntax);
  CorePtr apply_operator(const Syntax& syntax, const CorePtr& source, std::vector<CorePtr> arguments);
  CorePtr name(const Syntax& syntax);
  CorePtr static_call(const Syntax& syntax, const std::string& name);
  CorePtr navigation(const Syntax& syntax);
  CorePtr arrow(const Syntax& syntax, CorePtr source);
  CorePtr dot(const Syntax& syntax, const CorePtr& source);
  CorePtr safely(const CorePtr& source, const std::function<CorePtr(CorePtr)>& then);
  CorePtr feature(const Syntax& syntax, const CorePtr& source, bool as_arrow);
  CorePtr property(const Syntax& syntax, const CorePtr& source);
  std::vector<CorePtr> check_all(const std::vector<SyntaxPtr>& operands);

  // use_spellings.cpp
  CorePtr use_constant(const Syntax& syntax);
  void combine_variables(Loop& loop) const;

  // mola_spellings.cpp
  CorePtr mola_call(const Syntax& syntax);
  CorePtr mola_name(const Syntax& syntax);
  CorePtr mola_feature(const Syntax& syntax, const CorePtr& source);
  CorePtr check_in_context(const Syntax& syntax, const TypePtr& wanted);
  CorePtr mola_set(const Syntax& syntax);
  CorePtr mola_relation(const Syntax& syntax);

  // calls.cpp
  std::vector<OperationPtr> candidates(std::string_view name, const TypePtr& source) const;
  CorePtr call(const Span& span, const std::vector<OperationPtr>& overloads, const CorePtr& source,
               std::vector<CorePtr> arguments);
  CorePtr call_named(const Span& span, std::string_view name, const CorePtr& source,
                     std::vector<CorePtr> arguments = {});
  void refuse_infinite(const Span& span, const std::string& name, const Core& operand) const;
  [[noreturn]] void unknown_name(const Syntax& syntax) const;
  [[noreturn]] void unknown_feature(const Syntax& syntax, const TypePtr& source) const;
  std::vector<std::string> feature_names(const TypePtr& source) const;

  // iterators.cpp
  bool is_iteration(const Syntax& syntax, const TypePtr& source) const;
  CorePtr iteration(const Syntax& syntax, const CorePtr& source);
  Loop open_loop(const Syntax& syntax, const CorePtr& source);
  VariablePtr iterator_variable(const Declarator& declarator, const TypePtr& type, Extent extent);
  CorePtr iterate(const Syntax& syntax, const CorePtr& source);
  CorePtr several(const Syntax& syntax, const std::vector<OperationPtr>& overloads, const Loop& loop,
                  CorePtr body);
  CorePtr unpaired(const Loop& loop, const CorePtr& source, const CorePtr& result);
  CorePtr implicit_collect(const Syntax& syntax, const CorePtr& source);
  CorePtr body(std::vector<CorePtr> patterns, const CorePtr& expression, const Syntax* written) const;

  const Builder& builder_;
  const Catalog& catalog_;
  const ModelView& model_;
  Language language_;
  Diagnostics& warnings_;
  std::vector<Binding> scope_;
};

}  // namespace lazuli::ocl
