#pragma once

// Maude's functional modules, and their terms. A call that fails throws an Error.

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "error.h"
#include "options.h"

namespace lazuli::api {

// An immutable term, which is cheap to copy. It keeps its module alive, and all that it has been reduced to.
class Term {
 public:
  std::string sort() const;

  // As declared, such as "_+_". It is empty for a variable, number, string or quoted identifier.
  std::string operator_name() const;

  // All of an associative operator's. One in a lazy position is as written: reduce it to go on.
  std::vector<Term> arguments() const;

  // Nothing for any other term, and for an integer beyond 64 bits.
  std::optional<std::int64_t> as_integer() const;
  std::optional<double> as_float() const;
  std::optional<std::string> as_string() const;

  // Text that parses back to the term.
  std::string to_string() const;

  // Modulo the operators' axioms. Terms of different Modules differ.
  bool operator==(const Term& other) const;

 private:
  friend Access;
  struct State;
  explicit Term(std::shared_ptr<State> state) : state_(std::move(state)) {}
  std::shared_ptr<State> state_;
};

// A module with its terms and compiled code. Copies share them. One thread at a time may use it and its
// terms, and that includes destroying them.
class Module {
 public:
  Term parse(std::string_view text) const;

  // Applies no equation. An associative operator takes two or more arguments.
  Term apply(std::string_view operator_name, const std::vector<Term>& arguments = {}) const;
  Term integer(std::int64_t value) const;
  Term floating(double value) const;
  Term string(std::string_view bytes) const;

  // The normal form under the operators' strategies.
  Term reduce(const Term& term) const;

 private:
  friend Access;
  struct State;
  explicit Module(std::shared_ptr<State> state) : state_(std::move(state)) {}
  std::shared_ptr<State> state_;
};

// Computes an application, whose eager arguments are reduced, or returns nothing to leave it to the
// equations. It may be called any number of times for one term, and may not call `reduce` on its module.
// What it throws comes out of the `reduce` that called it.
using Builtin = std::function<std::optional<Term>(const Module& module, const std::vector<Term>& arguments)>;
using Builtins = std::map<std::string, Builtin>;  // By the names in `[metadata "builtin NAME"]`.

// The modules and views that have been loaded, starting with the prelude's. For one thread at a time.
class Engine {
 public:
  explicit Engine(Options options = {});
  Engine(Engine&& other) noexcept;
  Engine& operator=(Engine&& other) noexcept;
  ~Engine();

  // These define modules and views, follow `load` lines, and skip commands such as `reduce`.
  // The Error lists every fault; what had none is defined all the same.
  void load_file(const std::string& path);
  void load_text(std::string_view text, const std::string& name = "<text>");

  // Serves the operators that are declared with `[metadata "builtin NAME"]`.
  void add_builtin(const std::string& name, Builtin function);

  // Each call gives a new Module, which nothing done to the engine afterwards affects.
  Module open(std::string_view name);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lazuli::api
