#include "engine/modules/instantiation.h"

#include <algorithm>

namespace lazuli {
namespace {

std::string qualified(const std::string& parameter, const std::string& sort) {
  return parameter + "$" + sort;
}

Translation qualifying(const std::string& parameter, const Presentation& theory) {
  Translation translation;
  for (const std::string& sort : theory_sorts(theory)) translation.sorts[sort] = qualified(parameter, sort);
  return translation;
}

void check_arguments(const std::string& name, const std::vector<Parameter>& parameters,
                     const std::vector<Argument>& arguments, const Span& span) {
  if (parameters.size() != arguments.size()) {
    fail(span, quote(name) + " has " + count_of(parameters.size(), "parameter") + ", but is given " +
                   count_of(arguments.size(), "argument"));
  }
  const auto leads_to_theory = [](const Argument& argument) {
    return argument.view && argument.view->to->is_theory;
  };
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Argument& argument = arguments[index];
    const std::string& wanted = parameters[index].theory->name;
    const std::string& given = argument.view ? argument.view->from->name : argument.parameter->theory->name;
    if (argument.view && !argument.view->parameters.empty()) {
      fail(argument.span,
           "the view " + quote(argument.name()) + " has parameters; give it arguments in braces");
    }
    if (given != wanted) {
      fail(argument.span,
           quote(name) + " needs a view from " + quote(wanted) + " here, but " + quote(argument.name()) +
               (argument.view ? " is a view from " + quote(given)
                              : " is a parameter of theory " + quote(given) +
                                    "; first instantiate it with a view from " + wanted + " to " + given));
    }
    if (argument.mentions_parameter && std::ranges::any_of(arguments, leads_to_theory)) {
      fail(argument.span,
           "a parameter and a view to a theory cannot be given together; give the parameter in the last pair "
           "of braces");
    }
  }
}

// Works out what the arguments do to the blocks that mention the parameters.
class Instantiation {
 public:
  Instantiation(const std::string& name, const std::vector<Parameter>& parameters, const Blocks& blocks,
                const std::vector<Argument>& arguments, const Span& span)
      : sorts_(sort_order_of(blocks)) {
    check_arguments(name, parameters, arguments, span);
    translation_.source = sorts_;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const Argument& argument = arguments[index];
      argument.view ? bind_view(parameters[index], *argument.view)
                    : bind_parameter(parameters[index], *argument.parameter);
      suffix_ += (index == 0 ? "{" : ",") + argument.name();
    }
    suffix_ += "}";
    if (suffix_.size() > max_name_length) fail(span, "the name of this instance is too long");
    Blocks translated;
    for (const auto& block : blocks) {
      if (block->parameter.empty()) translated.push_back(translation_.translate(block));
    }
    append_new(blocks_, translated);
  }

  const Translation& translation() const { return translation_; }
  const std::vector<Parameter>& free_parameters() const { return free_parameters_; }
  const Blocks& blocks() const { return blocks_; }
  const std::string& suffix() const { return suffix_; }

 private:
  void bind_parameter(const Parameter& formal, const Parameter& actual) {
    translation_.parameters[formal.name] = {actual.name};
    for (const std::string& sort : theory_sorts(*formal.theory)) {
      translation_.sorts[qualified(formal.name, sort)] = qualified(actual.name, sort);
    }
    append_new(blocks_, actual.blocks);
  }

  void bind_view(const Parameter& formal, const View& view) {
    const bool stays_free = view.to->is_theory;
    translation_.parameters[formal.name] = {view.name, stays_free};
    if (stays_free) free_parameters_.push_back(make_parameter(formal.name, view.to));
    append_new(blocks_, stays_free ? free_parameters_.back().blocks : view.to->blocks);

    const Translation source_names = qualifying(formal.name, *view.from);
    const Translation target_names = stays_free ? qualifying(formal.name, *view.to) : Translation();
    for (const auto& [from, to] : view.sorts) {
      translation_.sorts[qualified(formal.name, from)] = target_names.translate_sort(to);
    }
    for (const auto& [from, image] : view.operators) {
      OperatorName name = from;
      for (SortName& sort : name.domain) sort.name = source_names.translate_sort(sort.name);
      name.range.name = source_names.translate_sort(name.range.name);
      OperatorRule rule{.profile = profile_of(name, sorts_),
                        .description = " " + from.name + " by " + view.name};
      if (std::optional<std::string> plain = image.plain_name()) {
        rule.new_name = *plain;
      } else {
        rule.image = target_names.translate(image);
      }
      translation_.operators[from.name].push_back(std::move(rule));
    }
  }

  SortOrder sorts_;
  Translation translation_;
  std::vector<Parameter> free_parameters_;
  Blocks blocks_;
  std::string suffix_;
};

}  // namespace

std::vector<std::string> theory_sorts(const Presentation& theory) {
  std::vector<std::string> sorts;
  for (const auto& block : theory.blocks) {
    if (block->from_theory) sorts.insert(sorts.end(), block->sorts.begin(), block->sorts.end());
  }
  for (const auto& block : theory.blocks) {
    if (block->from_theory) continue;
    for (const std::string& sort : block->sorts) std::erase(sorts, sort);
  }
  return sorts;
}

Parameter make_parameter(const std::string& name, const std::shared_ptr<const Presentation>& theory) {
  const Translation translation = qualifying(name, *theory);
  Parameter parameter{name, theory};
  for (const auto& block : theory->blocks) {
    if (!block->from_theory) {
      parameter.blocks.push_back(block);
      continue;
    }
    auto copy = std::make_shared<Block>(*translation.translate(block));
    copy->parameter = name;
    parameter.blocks.push_back(std::move(copy));
  }
  return parameter;
}

Presentation instantiate(const Presentation& module, const std::vector<Argument>& arguments,
                         const Span& span) {
  const Instantiation instance(module.name, module.parameters, module.blocks, arguments, span);
  return {module.name + instance.suffix(), module.is_theory, instance.free_parameters(), instance.blocks()};
}

View instantiate(const View& view, const std::vector<Argument>& arguments, const Span& span) {
  const Instantiation instance(view.name, view.parameters, view.to->blocks, arguments, span);
  View result{view.name + instance.suffix(), instance.free_parameters(), view.from,
              std::make_shared<Presentation>(Presentation{view.to->name, false, {}, instance.blocks()})};
  for (const auto& [from, to] : view.sorts) result.sorts[from] = instance.translation().translate_sort(to);
  for (const auto& [from, image] : view.operators)
    result.operators.emplace_back(from, instance.translation().translate(image));
  return result;
}

}  // namespace lazuli
