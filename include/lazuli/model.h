#pragma once

// OCL, with or without a model. A call that fails throws an Error.

#include <cstddef>
#include <iterator>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine.h"
#include "error.h"
#include "options.h"
#include "value.h"

namespace lazuli::api {

// One pass over a collection, which may be infinite. An element is computed when the iterator is read or
// compared with the end, and is then forgotten. After an Error, every further step throws it again.
class Walk {
  struct State;

 public:
  class Iterator {
   public:
    using value_type = Value;
    using difference_type = std::ptrdiff_t;

    const Value& operator*() const;  // Valid until the next step.
    const Value* operator->() const { return &**this; }
    Iterator& operator++();
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t end) const;

   private:
    friend Walk;
    std::shared_ptr<State> state_;
  };

  // Copies of a walk and its iterators share one position, and keep the model alive.
  Iterator begin() const;
  std::default_sentinel_t end() const { return {}; }

 private:
  friend class Model;
  explicit Walk(std::shared_ptr<State> state) : state_(std::move(state)) {}
  std::shared_ptr<State> state_;
};

// The OCL library, and what some files define. Copies share them. One thread at a time may use it and its
// walks.
class Model {
 public:
  // Classes (.ecore, .use), objects (XMI, .soil, .cmd), Complete OCL (.ocl) and equations (.maude).
  explicit Model(const std::vector<std::string>& files = {}, Options options = {});

  // The built-ins serve the operators of the .maude files. Their Module and Terms last only for one call.
  Model(const std::vector<std::string>& files, Options options, const Builtins& builtins);

  // `self` is the name of an object, or empty for none.
  Value evaluate(std::string_view expression, std::string_view self = {}) const;

  // The same for a collection, whose elements are computed on demand.
  Walk walk(std::string_view expression, std::string_view self = {}) const;

  // Writes the model as `lazuli convert` does, whole or not at all. A full disk is an Error of the kind
  // Limit.
  void save(const std::string& path) const;

 private:
  friend Access;
  std::shared_ptr<struct LoadedModel> loaded_;
};

}  // namespace lazuli::api
