#include "cli/arguments.h"

#include <algorithm>
#include <filesystem>

#include "engine/source/diagnostic.h"

namespace lazuli {
namespace {

// An expression such as `-(1 + 2)` looks like an option, unless it follows `--`.
void protect_expression(std::vector<std::string>& arguments) {
  if (arguments.empty() || arguments.front() != "ocl" || std::ranges::count(arguments, "--") > 0) return;
  const auto expression = std::ranges::find_if(arguments, [](const std::string& argument) {
    const std::string name = argument.substr(0, argument.find('='));
    return name.starts_with("-") && !name.starts_with("-m") && !name.starts_with("-f") &&
           name.find_first_of("({' ") != std::string::npos;
  });
  if (expression == arguments.end()) return;
  std::rotate(expression, expression + 1, arguments.end());
  arguments.insert(arguments.end() - 1, "--");
}

// Maude spells its flags with one dash. Some of them ask for what Lazuli does anyway.
void translate_maude_flags(std::vector<std::string>& arguments) {
  constexpr std::string_view kept[] = {"-no-banner", "-no-prelude", "-interactive", "-help", "-version"};
  constexpr std::string_view dropped[] = {"-no-wrap", "-no-advise", "-batch", "-no-ansi-color", "-no-tecla"};
  const auto end = std::ranges::find(arguments, "--");
  for (auto argument = arguments.begin(); argument != end; ++argument) {
    if (std::ranges::count(kept, *argument) > 0) argument->insert(0, "-");
  }
  const auto is_dropped = [&](const std::string& argument) {
    return std::ranges::count(dropped, argument) > 0;
  };
  arguments.erase(std::remove_if(arguments.begin(), end, is_dropped), end);
}

// Without a command, the arguments are those of `run`.
void supply_command(const CLI::App& app, std::vector<std::string>& arguments) {
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  const std::string first = arguments.empty() ? "" : arguments.front();
  if (first == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
    return;
  }
  if (first == "--help" || first == "-h" || first == "--version" || std::ranges::count(commands, first) > 0)
    return;
  if (first.starts_with("--generate")) return;
  const auto later = std::ranges::find_first_of(arguments, commands);
  if (first.starts_with("--") && later != arguments.end()) {
    std::rotate(arguments.begin(), later, later + 1);
    return;
  }
  std::error_code ignored;
  if (!first.empty() && first.find_first_of("./-") == std::string::npos &&
      !std::filesystem::exists(first, ignored)) {
    const std::string nearest = nearest_name(first, commands);
    throw CLI::ValidationError("'" + first + "' is neither a command nor a file" +
                               (nearest.empty() ? "" : "; did you mean '" + nearest + "'?"));
  }
  arguments.insert(arguments.begin(), "run");
}

// CLI11 would take a file named `[a,b]` for a list of two.
void protect_files(const CLI::App& app, std::vector<std::string>& arguments) {
  const auto commands =
      app.get_subcommands([&](const CLI::App* each) { return each->check_name(arguments.front()); });
  if (commands.empty() || !commands.front()->get_option_no_throw("FILE")) return;
  const auto takes_value = [&](const std::string& name) {
    const CLI::Option* option = name.starts_with('-') ? commands.front()->get_option_no_throw(name) : nullptr;
    return option && option->get_items_expected_max() > 0;
  };
  bool options_ended = false;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    std::string& argument = arguments[i];
    if (argument == "--") options_ended = true;
    if (!options_ended && takes_value(argument)) ++i;
    if (argument.starts_with('[') && argument.ends_with(']')) argument.insert(0, "./");
  }
}

}  // namespace

void normalise_arguments(const CLI::App& app, std::vector<std::string>& arguments) {
  translate_maude_flags(arguments);
  supply_command(app, arguments);
  protect_expression(arguments);
  protect_files(app, arguments);
}

}  // namespace lazuli
