#pragma once

// Objects in the results of an evaluation.

#include <functional>
#include <optional>
#include <string>
#include <type_traits>

#include "ocl/binding/binding.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/evaluate/notation.h"

namespace lazuli::ocl {

// An object, as users find it again.
struct Subject {
  std::string name;
  std::string class_name;
  std::string file;  // Empty for an object that equations made.
  std::size_t line = 0;
};

Subject subject_of(const model::Model& model, model::ObjectId id);

// Nothing if the term is no object. For one that equations made, this reduces.
std::optional<Subject> subject_of(const Binding& binding, Evaluation& evaluation, Term term);

// Gives `visit` each element of a stream until it returns false. Returns false if the stream failed.
bool for_each_element(const Builder& builder, Evaluation& evaluation, Term stream,
                      const std::function<bool(Term)>& visit);

// A TextSink or JsonSink that can write objects too.
template <typename Sink>
class WithObjects : public Sink {
 public:
  using Sink::Sink;

  void read_from(const Binding& binding, Evaluation& evaluation) {
    binding_ = &binding;
    evaluation_ = &evaluation;
  }

  bool other(Term term) override {
    const std::optional<Subject> object = subject_of(*binding_, *evaluation_, term);
    if (!object) return false;
    if constexpr (std::is_same_v<Sink, JsonSink>) {
      this->plain(R"({"object": )" + json_string(object->name) + R"(, "class": )" +
                  json_string(object->class_name) + "}");
    } else {
      const std::string escaped = json_string(object->name);
      this->plain(std::string_view(escaped).substr(1, escaped.size() - 2));
    }
    return true;
  }

 private:
  const Binding* binding_ = nullptr;
  Evaluation* evaluation_ = nullptr;
};

}  // namespace lazuli::ocl
