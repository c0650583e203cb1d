// Iterators, with their variables and co-iterators, and the implicit `collect`.
#include <algorithm>

#include "ocl/types/checker.h"

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;

// A Map is iterated as the Set of its keys.
TypePtr as_collection(const TypePtr& type) {
  return type->is(Kind::Map) ? make_type(Kind::Set, {type->element()}) : type;
}

CorePtr retyped(CorePtr node, TypePtr type, Extent extent) {
  node->type = std::move(type);
  node->extent = extent;
  return node;
}

}  // namespace

bool Checker::is_iteration(const Syntax& syntax, const TypePtr& source) const {
  if (syntax.operands.size() != 1) return false;
  return syntax.text == "iterate" ||
         std::ranges::any_of(candidates(syntax.text, as_collection(source)),
                             [](const OperationPtr& each) { return each->is_iterator; });
}

CorePtr Checker::body(std::vector<CorePtr> patterns, const CorePtr& expression, const Syntax* written) const {
  Core node{.form = Core::Form::Body,
            .symbol = patterns.size() == 1 ? builder_.symbol("apply", 2) : builder_.symbol("step", 3),
            .children = std::move(patterns),
            .type = expression->type,
            .extent = inner_extent(expression->extent)};
  node.children.push_back(expression);
  if (written != nullptr) {
    node.text = written->text;
    node.span = written->focus;
  }
  return std::make_shared<Core>(std::move(node));
}

VariablePtr Checker::iterator_variable(const Declarator& declarator, const TypePtr& type, Extent extent) {
  const TypePtr declared = declarator.type ? resolve_type(*declarator.type) : type;
  if (!conforms(*type, *declared)) {
    type_error(declarator.span, "`" + declarator.name + "` is declared as " + to_string(*declared) +
                                    ", but ranges over " + to_string(*type) + "; `->selectByKind(" +
                                    to_string(*declared) + ")` narrows a collection");
  }
  VariablePtr variable = make_variable(declarator.name, declared, inner_extent(extent));
  bind(declarator.name, variable, declarator.name.empty());
  return variable;
}

// Brings the variables into scope.
Checker::Loop Checker::open_loop(const Syntax& syntax, const CorePtr& source) {
  const Type& type = *source->type;
  const bool is_map = type.is(Kind::Map);
  std::vector<Declarator> variables = syntax.variables;
  if (variables.empty()) variables.emplace_back();
  Loop loop{source, {}, is_map || std::ranges::any_of(variables, &Declarator::is_co_iterator)};
  if (loop.paired) {
    if (!is_map && !type.is_ordered())
      type_error(syntax.focus, "a co-iterator needs positions, which " + to_string(type) + " lacks");
    loop.source = retyped(builder_.apply_at(syntax.focus, is_map ? "entries" : "numbered", {source}, nullptr),
                          as_collection(source->type), source->extent);
  }
  const TypePtr companion = is_map ? type.arguments[1] : make_type(Kind::Integer);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const auto is_same = [&](const Declarator& other) { return other.name == variables[i].name; };
    if (std::ranges::count_if(variables, is_same) > 1)
      type_error(variables[i].span, "`" + variables[i].name + "` is declared twice");
    CorePtr pattern = Builder::use(iterator_variable(variables[i], type.element(), source->extent));
    if (loop.paired) {
      const bool is_named = i + 1 < variables.size() && variables[i + 1].is_co_iterator;
      const VariablePtr second = is_named ? iterator_variable(variables[++i], companion, source->extent)
                                          : make_variable("unused", companion);
      pattern = builder_.apply("pair", {pattern, Builder::use(second)});
    }
    loop.patterns.push_back(pattern);
  }
  return loop;
}

CorePtr Checker::iteration(const Syntax& syntax, const CorePtr& source) {
  if (syntax.text == "iterate") return iterate(syntax, source);
  if (syntax.accumulator) type_error(syntax.accumulator->span, "only `iterate` has an accumulator");
  std::vector<OperationPtr> overloads = candidates(syntax.text, as_collection(source->type));
  std::erase_if(overloads, [](const OperationPtr& each) { return !each->is_iterator; });

  const std::size_t outer = scope_.size();
  Loop loop = open_loop(syntax, source);
  if (syntax.text == "one") combine_variables(loop);
  if (loop.patterns.size() > 1 && !overloads[0]->traits.several) {
    type_error(syntax.variables[1].span,
               "`" + syntax.text +
                   "` takes one variable; only `exists`, `forAll`, `one` and `iterate` take several");
  }
  if (loop.paired && syntax.text == "closure")
    type_error(syntax.focus, "`closure` cannot range over a Map or have a co-iterator");
  const CorePtr expression = check(*syntax.operands[0]);
  scope_.resize(outer);
  if (loop.patterns.size() > 1) return several(syntax, overloads, loop, expression);
  const CorePtr result =
      call(syntax.focus, overloads, loop.source, {body(loop.patterns, expression, &syntax)});
  return loop.paired ? unpaired(loop, source, result) : result;
}

// Nested loops over a finite source; over any other, one loop through the combinations in a fair order.
CorePtr Checker::several(const Syntax& syntax, const std::vector<OperationPtr>& overloads, const Loop& loop,
                         CorePtr expression) {
  const VariablePtr source = make_variable("source", loop.source->type, loop.source->extent);
  if (source->extent == Extent::Finite || language_.strict) {
    for (std::size_t i = loop.patterns.size(); i-- > 0;) {
      const Syntax* written = i + 1 == loop.patterns.size() ? &syntax : nullptr;
      expression = call(syntax.focus, overloads, Builder::use(source),
                        {body({loop.patterns[i]}, expression, written)});
    }
    return Builder::let(source, loop.source, expression);
  }
  CorePtr combinations = Builder::use(source);
  CorePtr pattern = loop.patterns[0];
  for (std::size_t i = 1; i < loop.patterns.size(); ++i) {
    combinations = builder_.apply("pairs", {combinations, Builder::use(source)}, source->type);
    pattern = builder_.apply("pair", {pattern, loop.patterns[i]});
  }
  return Builder::let(source, loop.source,
                      call(syntax.focus, overloads, combinations, {body({pattern}, expression, &syntax)}));
}

// An iterator that gives back elements of its source has given pairs.
CorePtr Checker::unpaired(const Loop& loop, const CorePtr& source, const CorePtr& result) {
  if (!result->operation || !result->operation->is_iterator) return result;
  const Operation& operation = *result->operation;
  const Type& declared = *operation.result.type;
  const std::string& element = operation.source.type->element()->name;
  if (declared.is(Kind::Pattern) && declared.name == element)
    return builder_.apply("unpaired", {result}, result->type);
  if (declared.arguments.size() != 1 || declared.element()->name != element) return result;
  if (source->type->is(Kind::Map) && declared.name == "Same")
    return builder_.apply("mapOf", {result}, source->type);
  return retyped(builder_.apply("allUnpaired", {result}), result->type,
                 std::min(result->extent, loop.source->extent));
}

CorePtr Checker::iterate(const Syntax& syntax, const CorePtr& source) {
  if (!syntax.accumulator)
    type_error(syntax.focus,
               "`iterate` needs an accumulator, as in `iterate(x; sum : Integer = 0 | sum + x)`");
  refuse_infinite(syntax.focus, "iterate", *source);
  const Declarator& declarator = *syntax.accumulator;
  TypePtr type;
  const CorePtr initial = declared_value(declarator, type);

  const std::size_t outer = scope_.size();
  Loop loop = open_loop(syntax, source);
  combine_variables(loop);
  const VariablePtr accumulator = make_variable(declarator.name, type);
  accumulator->is_accumulator = true;
  bind(declarator.name, accumulator);
  const Syntax& written = *syntax.operands[0];
  CorePtr expression = declarator.type ? check_as(written, type, "the body of `iterate`") : check(written);
  scope_.resize(outer);
  // Without a declared type, `Set{}` or `0` only begins to say what the accumulator holds.
  type = join(type, expression->type);
  if (type->is(Kind::Any) && !accumulator->type->is(Kind::Any)) {
    type_error(written.span, "the body is of type " + to_string(*expression->type) +
                                 ", but the accumulator starts as " + to_string(*accumulator->type) +
                                 "; declare its type");
  }
  const CorePtr step = body({loop.patterns[0], Builder::use(accumulator)}, expression, &syntax);
  return builder_.apply_at(syntax.focus, "iterate", {loop.source, initial, step}, type);
}

// Returns null when the elements have no such feature.
CorePtr Checker::implicit_collect(const Syntax& syntax, const CorePtr& source) {
  const CorePtr elements = source->type->is(Kind::Map) ? call_named(syntax.focus, "keys", source) : source;
  const VariablePtr variable = make_variable("each", elements->type->element(), inner_extent(source->extent));
  const CorePtr each = Builder::use(variable);
  CorePtr expression =
      each->type->is_collection() ? implicit_collect(syntax, each) : feature(syntax, each, false);
  // USE applies an operation of collections to each inner collection.
  if (!expression && each->type->is_collection()) expression = feature(syntax, each, true);
  if (!expression) return nullptr;
  return call_named(syntax.focus, "collect", elements, {body({each}, expression, nullptr)});
}

}  // namespace lazuli::ocl
