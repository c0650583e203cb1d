#include "ocl/binding/model_types.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <numeric>

#include "engine/source/utf8.h"
#include "ocl/model/text.h"
#include "ocl/syntax/refusal.h"

namespace lazuli::ocl {

using model::Classifier;
using model::ClassifierId;
using model::no_id;

namespace {

Type::Kind kind_of(model::Primitive primitive) {
  switch (primitive) {
    case model::Primitive::Boolean: return Type::Kind::Boolean;
    case model::Primitive::Integer: return Type::Kind::Integer;
    case model::Primitive::Real: return Type::Kind::Real;
    case model::Primitive::Opaque: return Type::Kind::Any;
    default: return Type::Kind::String;
  }
}

// Writes equations whose sides are ground.
class Facts {
 public:
  using Index = Expression::Index;

  Facts(Program& program, const Builder& builder) : program_(program), builder_(builder) {}

  void parents(const std::string& name, const std::vector<std::string>& parents) {
    Statement fact = {.label = "class-parents"};
    call(fact.left, "parentsOf", {fact.left.add_literal(string_symbol, name)});
    stream(fact.right, parents, [&](const std::string& parent) { return type(fact.right, parent); });
    program_.add(std::move(fact));
  }

  void extent(const std::string& name) {
    Statement fact = about("allInstances", name);
    call(fact.right, "instancesOf", {fact.right.add_literal(string_symbol, name)});
    program_.add(std::move(fact));
  }

  void literals(const std::string& name, const std::vector<std::string>& literals) {
    Statement fact = about("allInstances", name);
    Expression& out = fact.right;
    set(out, stream(out, literals, [&](const std::string& literal) {
          return call(out, "literal",
                      {out.add_literal(string_symbol, name), out.add_literal(string_symbol, literal)});
        }));
    program_.add(std::move(fact));
  }

  void names(const char* operation, const std::string& name, std::vector<std::string> names) {
    if (names.empty()) return;
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    Statement fact = about(operation, name);
    Expression& out = fact.right;
    set(out, stream(out, names, [&](const std::string& each) {
          return call(out, "str", {out.add_literal(string_symbol, each)});
        }));
    program_.add(std::move(fact));
  }

 private:
  Index call(Expression& out, std::string_view name, const std::vector<Index>& arguments) {
    SymbolId& symbol = symbols_.try_emplace(model::key(name), no_symbol).first->second;
    if (symbol == no_symbol) symbol = builder_.symbol(name, arguments.size());
    return out.add_application(symbol, arguments);
  }
  Index type(Expression& out, const std::string& name) {
    return call(out, "type", {out.add_literal(string_symbol, name)});
  }
  void set(Expression& out, Index elements) { call(out, "collection", {call(out, "set", {}), elements}); }

  Statement about(const char* operation, const std::string& name) {
    Statement fact = {.label = std::string("class-") + operation};
    call(fact.left, operation, {type(fact.left, name)});
    return fact;
  }

  template <typename Make>
  Index stream(Expression& out, const std::vector<std::string>& names, const Make& make) {
    Index rest = call(out, "end", {});
    for (std::size_t i = names.size(); i-- > 0;) rest = call(out, "_::_", {make(names[i]), rest});
    return rest;
  }

  Program& program_;
  const Builder& builder_;
  absl::flat_hash_map<std::string, SymbolId> symbols_;
};

}  // namespace

ModelTypes::ModelTypes(const model::Metamodel& metamodel)
    : metamodel_(metamodel), types_(metamodel.classifiers.size()), names_(types_.size()) {
  const std::vector<Classifier>& classifiers = metamodel.classifiers;
  // The built-in packages come first, but yield their names to the user's.
  std::vector<ClassifierId> order(classifiers.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](ClassifierId id) {
    return !metamodel.packages[classifiers[id].package].built_in;
  });
  for (const ClassifierId id : order) {
    if (classifiers[id].kind == Classifier::Kind::Primitive) continue;
    std::string name = classifiers[id].name;
    if (kind_named(name) || by_name_.contains(name)) name = metamodel.qualified_name(id);
    while (!by_name_.emplace(name, id).second) name += "'";
    names_[id] = std::move(name);
  }
  std::ranges::stable_sort(order, {}, [&](ClassifierId id) { return classifiers[id].ancestors.size(); });
  for (const ClassifierId id : order) {
    const Classifier& classifier = classifiers[id];
    if (classifier.kind == Classifier::Kind::Primitive) {
      types_[id] = make_type(kind_of(classifier.primitive));
      continue;
    }
    const bool is_enumeration = classifier.kind == Classifier::Kind::Enumeration;
    Type type = {.kind = is_enumeration ? Type::Kind::Enumeration : Type::Kind::Class,
                 .name = names_[id],
                 .classifier = id};
    for (const ClassifierId ancestor : std::span(classifier.ancestors).subspan(1))
      type.ancestors.push_back(types_[ancestor]);
    types_[id] = std::make_shared<Type>(std::move(type));
  }
}

ClassifierId ModelTypes::class_named(std::string_view name) const {
  const auto found = by_name_.find(model::key(name));
  return found == by_name_.end() ? no_id : found->second;
}

ClassifierId ModelTypes::find(const std::vector<std::string>& path, model::PackageId home,
                              const Span& span) const {
  std::vector<ClassifierId> found = metamodel_.find_classifiers(path);
  const auto prefer = [&](const auto& is_better) {
    const auto is_worse = [&](ClassifierId id) { return !is_better(metamodel_.classifiers[id]); };
    if (!std::ranges::all_of(found, is_worse)) std::erase_if(found, is_worse);
  };
  // Nobody means XML Schema's `Date` or `Name` by the bare word.
  std::erase_if(found, [&](ClassifierId id) {
    const model::Package& package = metamodel_.packages[metamodel_.classifiers[id].package];
    return path.size() == 1 && package.built_in && package.name != "ecore";
  });
  if (found.empty()) return no_id;
  prefer([](const Classifier& each) { return !each.is_plain_association; });
  for (; home != no_id; home = metamodel_.packages[home].parent) {
    prefer([&](const Classifier& each) { return each.package == home; });
  }
  prefer([&](const Classifier& each) {
    return metamodel_.qualified_name(each.ancestors[0]) == absl::StrJoin(path, "::");
  });
  // A USE model's own names hide those that it imports, and it was read before them.
  if (found.size() == 1 || metamodel_.packages[metamodel_.classifiers[found[0]].package].is_use_model)
    return found[0];
  type_error(span, "`" + path.back() + "` is ambiguous; write `" + metamodel_.qualified_name(found[0]) +
                       "` or `" + metamodel_.qualified_name(found[1]) + "`");
}

void ModelTypes::describe(Program& program, const Builder& builder) const {
  Facts facts(program, builder);
  for (ClassifierId id = 0; id < types_.size(); ++id) {
    const Classifier& classifier = metamodel_.classifiers[id];
    std::vector<std::string> parents, literals, attributes, ends, operations;
    for (const model::LiteralId literal : classifier.literals)
      literals.push_back(metamodel_.literals[literal].name);
    if (classifier.kind == Classifier::Kind::Enumeration) facts.literals(names_[id], literals);
    if (!classifier.is_class()) continue;
    facts.extent(names_[id]);
    for (const ClassifierId parent : classifier.supertypes) parents.push_back(names_[parent]);
    if (!parents.empty()) facts.parents(names_[id], parents);
    for (const model::FeatureId each : classifier.features) {
      const model::Feature& feature = metamodel_.features[each];
      if (!feature.name.empty())
        (feature.kind == model::Feature::Kind::Attribute ? attributes : ends).push_back(feature.name);
    }
    for (const model::OperationId each : classifier.operations)
      operations.push_back(metamodel_.operations[each].name);
    facts.names("attributes", names_[id], attributes);
    facts.names("associationEnds", names_[id], ends);
    facts.names("operations", names_[id], operations);
  }
}

}  // namespace lazuli::ocl
