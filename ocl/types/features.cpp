// What a name, an operator, a dot or an arrow refers to.
#include <algorithm>

#include "ocl/types/backwards.h"
#include "ocl/types/checker.h"

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;

bool has_elements(const Type& type) { return type.is_collection() || type.is(Kind::Map); }

bool is_comparison(const std::string& text) {
  return text == "=" || text == "<>" || text == "<" || text == "<=" || text == ">" || text == ">=";
}

bool is_bare_not(const Syntax& syntax) {
  return syntax.form == Syntax::Form::Operator && syntax.text == "not" && !syntax.parenthesised;
}

}  // namespace

std::vector<CorePtr> Checker::check_all(const std::vector<SyntaxPtr>& operands) {
  std::vector<CorePtr> checked;
  checked.reserve(operands.size());
  for (const SyntaxPtr& operand : operands) checked.push_back(check(*operand));
  return checked;
}

CorePtr Checker::operator_call(const Syntax& syntax) {
  if (language_.dialect == Dialect::Mola && is_comparison(syntax.text)) return mola_relation(syntax);
  const Syntax& left = *syntax.operands[0];
  const bool may_mean_more = is_comparison(syntax.text) && is_bare_not(left);
  CorePtr source = check(may_mean_more ? *left.operands[0] : left);
  if (syntax.operands.size() == 1) return apply_operator(syntax, source, {});
  const CorePtr right = check(*syntax.operands[1]);
  if (!may_mean_more) return apply_operator(syntax, source, {right});
  if (conforms(*source->type, *make_type(Kind::Boolean))) {
    return apply_operator(syntax, apply_operator(left, source, {}), {right});
  }
  warnings_.warning(left.focus, "`not` binds tighter than `" + syntax.text +
                                    "`, but its operand is no Boolean; reading this as `not (a " +
                                    syntax.text + " b)`");
  return apply_operator(left, apply_operator(syntax, source, {right}), {});
}

CorePtr Checker::apply_operator(const Syntax& syntax, const CorePtr& source, std::vector<CorePtr> arguments) {
  if (syntax.text == "+" && arguments.empty() && conforms(*source->type, *make_type(Kind::Real)))
    return source;
  if (syntax.text == "-" && arguments.empty() && source->form == Core::Form::Literal &&
      source->text[0] > '0') {
    return Builder::literal(integer_symbol, "-" + source->text, source->type);
  }
  return call_named(syntax.focus, syntax.text, source, std::move(arguments));
}

CorePtr Checker::name(const Syntax& syntax) {
  const bool is_plain = !syntax.called && !syntax.at_pre && syntax.qualifiers.empty();
  if (is_plain && syntax.path.size() == 1) {
    for (const Binding& binding : backwards(scope_)) {
      if (binding.name == syntax.text) return Builder::use(binding.variable);
    }
  }
  const bool is_mola = language_.dialect == Dialect::Mola;
  if (CorePtr found = is_mola ? mola_call(syntax) : nullptr) return found;
  // By index, because checking the arguments grows the scope.
  for (std::size_t i = scope_.size(); i-- > 0;) {
    if (!scope_[i].implicit) continue;
    const CorePtr source = Builder::use(scope_[i].variable);
    if (source->type->is_undefined() && !syntax.called) continue;
    if (CorePtr found = feature(syntax, source, has_elements(*source->type))) return found;
  }
  if (syntax.path.size() > 1) {
    if (CorePtr found = static_call(syntax, syntax.path[syntax.path.size() - 2] + "::" + syntax.text))
      return found;
  }
  if (is_plain) {
    if (const TypePtr type = find_type(syntax)) return builder_.type_value(type);
    if (CorePtr value = model_.value_named(syntax, builder_)) return value;
  }
  if (CorePtr value = is_mola ? mola_name(syntax) : nullptr) return value;
  if (CorePtr value = use_constant(syntax)) return value;
  unknown_name(syntax);
}

CorePtr Checker::static_call(const Syntax& syntax, const std::string& name) {
  const std::vector<OperationPtr> overloads = candidates(name, nullptr);
  return overloads.empty() ? nullptr : call(syntax.focus, overloads, nullptr, check_all(syntax.operands));
}

CorePtr Checker::navigation(const Syntax& syntax) {
  const Syntax& owner = *syntax.source;
  if (owner.form == Syntax::Form::Feature && !owner.source && !owner.called && !syntax.arrow) {
    if (CorePtr found = static_call(syntax, owner.text + "::" + syntax.text)) return found;
  }
  const CorePtr source = language_.dialect == Dialect::Mola && syntax.arrow ? mola_set(owner) : check(owner);
  if (!syntax.safe) return syntax.arrow ? arrow(syntax, source) : dot(syntax, source);
  if (syntax.arrow && !has_elements(*source->type)) return arrow(syntax, source);
  return safely(source, [&](CorePtr present) {
    if (has_elements(*present->type)) {
      present =
          call_named(syntax.focus, "excluding", present, {builder_.apply("null", {}, make_type(Kind::Void))});
    }
    return syntax.arrow ? arrow(syntax, present) : dot(syntax, present);
  });
}

CorePtr Checker::safely(const CorePtr& source, const std::function<CorePtr(CorePtr)>& then) {
  const VariablePtr variable = make_variable("source", source->type, source->extent);
  const CorePtr result = then(Builder::use(variable));
  return Builder::let(variable, source,
                      builder_.apply("safely", {Builder::use(variable), result}, result->type));
}

CorePtr Checker::arrow(const Syntax& syntax, CorePtr source) {
  const TypePtr written = source->type;
  if (!has_elements(*written)) source = call_named(syntax.focus, "oclAsSet", source);
  if (CorePtr found = feature(syntax, source, true)) return found;
  unknown_feature(syntax, written);
}

CorePtr Checker::dot(const Syntax& syntax, const CorePtr& source) {
  if (!has_elements(*source->type)) {
    if (CorePtr found = feature(syntax, source, false)) return found;
    unknown_feature(syntax, source->type);
  }
  const std::vector<OperationPtr> overloads = candidates(syntax.text, source->type);
  const bool is_direct =
      std::ranges::any_of(overloads, [](const OperationPtr& each) { return each->traits.direct; });
  // The text of OCL 1.1 writes an iterator after a dot too.
  if (is_direct || (language_.dialect == Dialect::Ocl11 && is_iteration(syntax, source->type)))
    return arrow(syntax, source);
  if (CorePtr collected = implicit_collect(syntax, source)) return collected;
  unknown_feature(syntax, source->type);
}

// Returns null when the source has no feature of this name.
CorePtr Checker::feature(const Syntax& syntax, const CorePtr& source, bool as_arrow) {
  if (as_arrow && is_iteration(syntax, source->type)) return iteration(syntax, source);
  if (!syntax.called && !as_arrow) {
    if (CorePtr found = property(syntax, source)) return found;
  }
  if (language_.dialect == Dialect::Mola && !as_arrow) {
    if (CorePtr found = mola_feature(syntax, source)) return found;
  }
  std::vector<OperationPtr> overloads = candidates(syntax.text, source->type);
  std::erase_if(overloads, [&](const OperationPtr& each) {
    return each->is_iterator || (!as_arrow && each->notation == Operation::Notation::Arrow) ||
           (!syntax.called && !each->parameters.empty());
  });
  if (overloads.empty() || (syntax.path.size() > 1 && !syntax.source)) return nullptr;
  if (!syntax.variables.empty() || syntax.accumulator)
    type_error(syntax.focus, "`" + syntax.text + "` is no iterator, and takes no variables");
  if (!syntax.qualifiers.empty()) type_error(syntax.focus, "`" + syntax.text + "` takes no qualifiers");
  CorePtr result = call(syntax.focus, overloads, source, check_all(syntax.operands));
  return syntax.at_pre ? model_.at_pre(syntax, result) : result;
}

CorePtr Checker::property(const Syntax& syntax, const CorePtr& source) {
  const Type& type = *source->type;
  if (!type.is(Kind::Tuple)) {
    const auto qualifier = [&](const Syntax& operand, const TypePtr& wanted) {
      return check_as(operand, wanted, "the qualifier");
    };
    return type.is(Kind::Class) ? model_.property(source, syntax, qualifier) : nullptr;
  }
  const auto part = std::ranges::find(type.parts, syntax.text);
  if (part == type.parts.end() || syntax.at_pre || !syntax.qualifiers.empty()) return nullptr;
  return builder_.apply_at(syntax.focus, "partOf", {source, Builder::literal(string_symbol, syntax.text)},
                           type.arguments[part - type.parts.begin()]);
}

}  // namespace lazuli::ocl
