#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

namespace lazuli {

// Rewrites what users may type into what CLI11 reads as they meant it. Throws a CLI::ParseError for a
// misspelt command.
void normalise_arguments(const CLI::App& app, std::vector<std::string>& arguments);

}  // namespace lazuli
