#include "ocl/types/patterns.h"

#include <algorithm>
#include <array>
#include <map>

#include "ocl/syntax/refusal.h"

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;

// The names that a signature may use besides OCL's types and one-letter variables, with their arities.
constexpr std::array<std::pair<std::string_view, std::size_t>, 12> pattern_names = {{
    {"Comparable", 0},
    {"Scalar", 0},
    {"Ordered", 1},
    {"Unique", 1},
    {"Same", 1},
    {"Collected", 1},
    {"Sorted", 1},
    {"Distinct", 1},
    {"United", 1},
    {"Shared", 1},
    {"Flat", 1},
    {"Joined", 2},
}};

bool admits(const std::string& variable, const Type& type) {
  if (variable == "Scalar") return !type.is_collection() && !type.is(Kind::Any);
  if (variable == "Comparable") return conforms(type, *make_type(Kind::Real)) || type.is(Kind::String);
  return true;
}

// Binds a signature's variables to the types of a call. A variable that occurs twice stands for their join.
class Instance {
 public:
  Instance(TypePtr source, std::span<const TypePtr> arguments)
      : source_(std::move(source)), argument_(arguments.empty() ? source_ : arguments[0]) {}

  bool match(const Type& pattern, const TypePtr& type) {
    if (pattern.is(Kind::Pattern) && pattern.arguments.empty()) {
      TypePtr& bound = variables_[pattern.name];
      bound = bound ? join(bound, type) : type;
      return admits(pattern.name, *bound);
    }
    if (pattern.arguments.empty()) return conforms(*type, pattern);
    if (type->is_undefined()) return true;
    if (!has_shape(pattern, *type)) return false;
    if (type->arguments.empty()) return match(*pattern.element(), make_type(Kind::Any));
    for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
      if (!match(*pattern.arguments[i], type->arguments[i])) return false;
    }
    return true;
  }

  TypePtr instantiate(const TypePtr& pattern) const {
    if (pattern->arguments.empty()) {
      if (!pattern->is(Kind::Pattern)) return pattern;
      const auto found = variables_.find(pattern->name);
      return found == variables_.end() ? make_type(Kind::Void) : found->second;
    }
    std::vector<TypePtr> arguments;
    arguments.reserve(pattern->arguments.size());
    for (const TypePtr& argument : pattern->arguments) arguments.push_back(instantiate(argument));
    if (pattern->is(Kind::Tuple)) return tuple_type(pattern->parts, arguments);
    if (!pattern->is(Kind::Pattern)) return make_type(pattern->kind, arguments);
    if (pattern->name == "Flat") return innermost(arguments[0]);
    if (pattern->name == "Joined") {
      return join(arguments[0], arguments[1]->is_collection() ? arguments[1]->element() : arguments[1]);
    }
    return make_type(result_kind(pattern->name), arguments);
  }

 private:
  static bool has_shape(const Type& pattern, const Type& type) {
    if (pattern.is(Kind::Collection)) return type.is_collection();
    if (pattern.is(Kind::Pattern)) return pattern.name == "Ordered" ? type.is_ordered() : type.is_unique();
    return type.is(pattern.kind) && type.parts == pattern.parts;
  }

  Kind result_kind(const std::string& name) const {
    const auto is_concrete = [](const TypePtr& type) {
      return type && (type->is_ordered() || type->is_unique() || type->is(Kind::Bag));
    };
    if (!is_concrete(source_)) return name == "Sorted" ? Kind::Sequence : Kind::Collection;
    const bool ordered = source_->is_ordered();
    const bool unique = source_->is_unique();
    if (name == "Collected") return collection_kind(ordered, false);
    if (name == "Sorted") return collection_kind(true, unique);
    if (name == "Distinct") return collection_kind(ordered, true);
    if (name != "United" && name != "Shared") return source_->kind;
    if (name == "Shared" && (unique || argument_->is_unique())) return Kind::Set;
    if (!is_concrete(argument_)) return Kind::Collection;
    if (name == "Shared") return Kind::Bag;
    return collection_kind(ordered && argument_->is_ordered(), unique && argument_->is_unique());
  }

  TypePtr source_;
  TypePtr argument_;
  std::map<std::string, TypePtr> variables_;
};

// Higher for a pattern that fewer types match.
int specificity(const Type& pattern) {
  int score = 3 + static_cast<int>(pattern.ancestors.size());
  if (pattern.is(Kind::Any)) score = 0;
  if (pattern.is(Kind::Real) || pattern.is(Kind::Collection)) score = 1;
  if (pattern.is(Kind::Pattern)) score = pattern.name.size() == 1 ? 0 : 2;
  for (const TypePtr& argument : pattern.arguments) score += specificity(*argument);
  return score;
}

int specificity(const Operation& operation) {
  int score = operation.source.type ? 1000 * specificity(*operation.source.type) : 0;
  for (const Slot& parameter : operation.parameters) score += specificity(*parameter.type);
  return score;
}

}  // namespace

TypePtr pattern_of(const Syntax& type) {
  std::vector<TypePtr> arguments;
  if (type.form == Syntax::Form::TupleType) {
    std::map<std::string, TypePtr> parts;
    for (const Declarator& part : type.variables) parts[part.name] = pattern_of(*part.type);
    std::vector<std::string> names;
    for (const auto& [name, part] : parts) {
      names.push_back(name);
      arguments.push_back(part);
    }
    return tuple_type(names, arguments);
  }
  arguments.reserve(type.operands.size());
  for (const SyntaxPtr& operand : type.operands) arguments.push_back(pattern_of(*operand));
  const Kind kind = kind_named(type.text).value_or(Kind::Pattern);
  std::size_t arity = 0;
  if (kind == Kind::Map) {
    arity = 2;
  } else if (kind != Kind::Pattern) {
    arity = make_type(kind)->is_collection() || (kind == Kind::Meta && !arguments.empty()) ? 1 : 0;
  } else if (type.text.size() > 1) {
    const auto* const found =
        std::ranges::find_if(pattern_names, [&](const auto& each) { return each.first == type.text; });
    if (found == pattern_names.end())
      type_error(type.span, "unknown type `" + type.text + "`; a type variable has one letter");
    arity = found->second;
  }
  if (arguments.size() != arity)
    type_error(type.span, "`" + type.text + "` takes " + std::to_string(arity) + " types");
  if (kind != Kind::Pattern) return make_type(kind, arguments);
  return std::make_shared<Type>(Type{.kind = Kind::Pattern, .arguments = arguments, .name = type.text});
}

bool accepts_source(const Operation& operation, const TypePtr& source) {
  if (!source || !operation.source.type) return !source && !operation.source.type;
  return Instance(source, {}).match(*operation.source.type, source);
}

std::optional<Overload> choose_overload(std::span<const OperationPtr> candidates, const TypePtr& source,
                                        std::span<const TypePtr> arguments) {
  std::optional<Overload> best;
  for (const OperationPtr& candidate : candidates) {
    if (candidate->parameters.size() != arguments.size()) continue;
    Instance instance(source, arguments);
    bool fits = !source || instance.match(*candidate->source.type, source);
    for (std::size_t i = 0; fits && i < arguments.size(); ++i) {
      fits = instance.match(*candidate->parameters[i].type, arguments[i]);
    }
    if (!fits) continue;
    // Null and invalid fit everything, and then the first signature is the plainest reading.
    if (best &&
        ((source && source->is_undefined()) || specificity(*candidate) < specificity(*best->operation)))
      continue;
    best = {candidate, instance.instantiate(candidate->result.type)};
  }
  return best;
}

}  // namespace lazuli::ocl
