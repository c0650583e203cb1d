#pragma once

#include "include/lazuli/value.h"
#include "ocl/binding/objects.h"

namespace lazuli::api {

// Makes a Value of what an evaluation tells it. Throws an Error at `invalid`.
class ValueBuilder : public ocl::ValueSink {
 public:
  ValueBuilder(const ocl::Binding& binding, ocl::Evaluation& evaluation)
      : binding_(binding), evaluation_(evaluation) {}

  Value take() { return std::move(result_); }

  // The other way round.
  static void tell(const Value& value, ocl::ValueSink& sink);

  void plain(std::string_view text) override;
  void string(std::string_view text) override { add(Value::Kind::String, text); }
  void unlimited() override { add(Value::Kind::Unlimited, "*"); }
  void literal(std::string_view name) override { add(Value::Kind::EnumLiteral, name); }
  void type(std::string_view name) override { add(Value::Kind::Type, name); }
  void open(std::string_view kind) override;
  void item(std::string_view, std::size_t, std::string_view part_name) override { part_name_ = part_name; }
  void close(std::string_view, std::size_t, bool) override { open_.pop_back(); }
  void invalid(const ocl::Failure& failure) override;
  bool other(lazuli::Term term) override;

 private:
  Value& add(Value::Kind kind, std::string_view text);

  const ocl::Binding& binding_;
  ocl::Evaluation& evaluation_;
  Value result_;
  std::vector<Value*> open_;  // Only the innermost gains items, so none of them moves.
  std::string part_name_;
  std::size_t bytes_ = 0;
};

}  // namespace lazuli::api
