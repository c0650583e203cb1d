#include "ocl/session/stored_value.h"

#include <absl/strings/numbers.h>

#include <algorithm>

#include "ocl/model/text.h"

namespace lazuli::ocl {

using model::Composite;
using model::Value;

namespace {

constexpr std::size_t deepest_value = 200;
constexpr std::size_t most_elements = 50'000'000;

class ValueBuilder : public ValueSink {
 public:
  ValueBuilder(model::ObjectStore& objects, const ModelTypes& types, Span span)
      : objects_(objects), types_(types), span_(std::move(span)) {}

  Value result;
  std::optional<Failure> failure;

  void plain(std::string_view text) override {
    add(text == "null"                      ? Value()
        : text == "true" || text == "false" ? Value::boolean(text == "true")
                                            : number_of(objects_, text));
  }
  void string(std::string_view text) override { add(objects_.string(text)); }
  void unlimited() override { add(Value::unlimited()); }
  void type(std::string_view /*name*/) override { refuse("a type"); }
  void invalid(const Failure& given) override { failure = given; }

  void literal(std::string_view name) override {
    const model::Metamodel& metamodel = objects_.metamodel();
    for (model::LiteralId id = 0; id < metamodel.literals.size(); ++id) {
      const model::Literal& literal = metamodel.literals[id];
      if (name.ends_with(literal.name) && name == types_.name_of(literal.enumeration) + "::" + literal.name)
        return add(Value::literal(id));
    }
    refuse("a literal of no enumeration of the model");
  }

  bool other(Term term) override {
    if (term.is_handle()) add(Value::object(static_cast<model::ObjectId>(term.handle_value())));
    return term.is_handle();
  }

  void open(std::string_view kind) override {
    constexpr std::string_view kinds[] = {"Set", "OrderedSet", "Bag", "Sequence", "Tuple"};
    const auto* const found = std::ranges::find(kinds, kind);
    if (found == std::end(kinds)) refuse("a Map");
    if (open_.size() == deepest_value)
      refuse("a value that is nested more than " + std::to_string(deepest_value) + " deep");
    open_.push_back({static_cast<Composite::Kind>(found - kinds)});
  }

  void item(std::string_view kind, std::size_t /*index*/, std::string_view part_name) override {
    if (kind == "Tuple") open_.back().part_names.emplace_back(part_name);
    if (++elements_ > most_elements)
      throw LimitReached(Limit::Size, "a script's value has over 50 million elements");
  }

  void close(std::string_view /*kind*/, std::size_t /*count*/, bool /*more*/) override {
    const Value whole = objects_.composite(std::move(open_.back()));
    open_.pop_back();
    add(whole);
  }

 private:
  void add(Value value) { (open_.empty() ? result : open_.back().items.emplace_back()) = value; }
  [[noreturn]] void refuse(const std::string& what) const {
    type_error(span_, "a script cannot store " + what);
  }

  model::ObjectStore& objects_;
  const ModelTypes& types_;
  Span span_;
  std::vector<Composite> open_;
  std::size_t elements_ = 0;
};

}  // namespace

Value number_of(model::ObjectStore& objects, std::string_view text) {
  if (text.find_first_of(".eE") != std::string_view::npos)
    return objects.real(std::strtod(std::string(text).c_str(), nullptr));
  std::int64_t number = 0;
  const bool is_small = absl::SimpleAtoi(model::key(text), &number) && number <= Value::max_integer &&
                        number >= -Value::max_integer;
  return is_small ? Value::integer(number) : objects.big_integer(text);
}

StoredValue store_value(Evaluation& evaluation, const Query& query, Term value, model::ObjectStore& objects,
                        const ModelTypes& types) {
  ValueBuilder builder(objects, types, query.span);
  evaluation.read(query, value, builder);
  return {builder.result, builder.failure};
}

}  // namespace lazuli::ocl
