#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/signature/module.h"
#include "ocl/desugar/optimiser.h"

namespace lazuli::ocl {

// An iterator that the user wrote, and the equation that is its body.
struct IteratorSite {
  std::string name;
  Span span;
  std::size_t statement = 0;
};

// The library's module, extended by the operators and equations of definitions and queries. A copy is cheap,
// and leaves the original as it was.
class Program {
 public:
  explicit Program(const Module& library);

  const Module& module() const { return module_; }

  // Declares an operator on values, with a fresh name that starts with `stem`. `eager` lists the positions
  // that it evaluates, from 1.
  SymbolId declare(const std::string& stem, std::size_t arity, const std::vector<int>& eager,
                   const char* range = "Value");
  SymbolId declare_eager(const std::string& stem, std::size_t arity);
  SymbolId declare_memoised(const std::string& stem);  // A constant.

  // Adds the equation of a function whose symbol is declared, and those of its `let`s and bodies.
  void define(const Function& function, const Builder& builder);

  // Returns its index in the module.
  std::size_t add(Statement equation);

  // The other statements keep their indices.
  void disable(std::size_t statement);

  // What the term `place(number)` stands for; no span for an unknown number.
  std::size_t number_place(const Span& span);
  Span place(std::size_t number) const { return number < places_.size() ? places_[number] : Span{}; }

  // For the nodes of a generated equation's right side, by index, the text that each comes from, if any.
  void note_origins(std::size_t statement, std::vector<Span> origins);
  std::span<const Span> origins(std::size_t statement) const;

  void note(IteratorSite site) { sites_.push_back(std::move(site)); }
  const std::vector<IteratorSite>& sites() const { return sites_; }

 private:
  SymbolId declare_with(const Attributes& attributes, const std::string& stem, std::size_t arity,
                        const char* range);

  Module module_;
  std::vector<Span> places_;
  std::vector<std::pair<std::size_t, std::shared_ptr<const std::vector<Span>>>> origins_;  // Sorted.
  std::vector<IteratorSite> sites_;
  int declared_ = 0;
};

// Letters and digits only, which Maude reads as one word.
std::string plain_word(const std::string& name);

}  // namespace lazuli::ocl
