#include "ocl/desugar/program.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <numeric>

#include "ocl/syntax/refusal.h"

namespace lazuli::ocl {

std::string plain_word(const std::string& name) {
  std::string word = name;
  std::erase_if(word, [](char byte) { return !absl::ascii_isalnum(byte); });
  return word.empty() || absl::ascii_isdigit(word[0]) ? "x" + word : word;
}

Program::Program(const Module& library) : module_(library) {}

SymbolId Program::declare(const std::string& stem, std::size_t arity, const std::vector<int>& eager,
                          const char* range) {
  Attributes attributes;
  if (eager.size() < arity) {
    attributes.strategy = eager;
    attributes.strategy.push_back(0);
  }
  return declare_with(attributes, stem, arity, range);
}

SymbolId Program::declare_memoised(const std::string& stem) {
  Attributes attributes;
  attributes.memo = true;
  return declare_with(attributes, stem, 0, "Value");
}

SymbolId Program::declare_with(const Attributes& attributes, const std::string& stem, std::size_t arity,
                               const char* range) {
  if (arity > max_arity)
    type_error({}, "an expression uses more than " + std::to_string(max_arity) + " variables at once");
  const auto sort = [&](const std::string& name) {
    const std::optional<SortId> found = module_.signature.sorts().find(name);
    if (!found) type_error({}, "the OCL library has no sort `" + name + "`");
    return *found;
  };
  Declaration declaration{.domain = std::vector(arity, sort("Value")), .range = sort(range)};
  declaration.constructor = declaration.range != sort("Value");
  // No name in the library has a `#`.
  return module_.signature.declare(plain_word(stem) + "#" + std::to_string(++declared_), declaration,
                                   attributes);
}

SymbolId Program::declare_eager(const std::string& stem, std::size_t arity) {
  std::vector<int> positions(arity);
  std::iota(positions.begin(), positions.end(), 1);
  return declare(stem, arity, positions);
}

std::size_t Program::add(Statement equation) {
  module_.statements.push_back(std::make_shared<Statement>(std::move(equation)));
  return module_.statements.size() - 1;
}

void Program::note_origins(std::size_t statement, std::vector<Span> origins) {
  origins_.emplace_back(statement, std::make_shared<const std::vector<Span>>(std::move(origins)));
}

std::span<const Span> Program::origins(std::size_t statement) const {
  const auto found = std::ranges::lower_bound(origins_, statement, {}, [](auto& each) { return each.first; });
  if (found == origins_.end() || found->first != statement) return {};
  return *found->second;
}

void Program::disable(std::size_t statement) {
  auto disabled = std::make_shared<Statement>(*module_.statements[statement]);
  disabled->executable = false;
  module_.statements[statement] = std::move(disabled);
}

std::size_t Program::number_place(const Span& span) {
  places_.push_back(span);
  return places_.size() - 1;
}

}  // namespace lazuli::ocl
