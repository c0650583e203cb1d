#include "api/value_builder.h"

#include "api/boundary.h"

namespace lazuli::api {
namespace {

// Copying and destroying a Value recurse on the caller's stack.
constexpr std::size_t max_value_depth = 1000;

constexpr std::pair<std::string_view, Value::Kind> compound_kinds[] = {
    {"Set", Value::Kind::Set},           {"OrderedSet", Value::Kind::OrderedSet}, {"Bag", Value::Kind::Bag},
    {"Sequence", Value::Kind::Sequence}, {"Tuple", Value::Kind::Tuple},           {"Map", Value::Kind::Map},
    {"", Value::Kind::MapEntry}};

}  // namespace

Value& ValueBuilder::add(Value::Kind kind, std::string_view text) {
  const Watchdog& watchdog = evaluation_.rewriter().store().watchdog();
  // A vector may have twice the room that it uses.
  bytes_ += 2 * sizeof(Value) + text.size() + part_name_.size();
  if (bytes_ > watchdog.limits().max_memory) watchdog.out_of_memory();
  Value& value = open_.empty() ? result_ : open_.back()->items_.emplace_back();
  value.kind_ = kind;
  value.text_ = text;
  value.part_name_ = std::exchange(part_name_, {});
  return value;
}

void ValueBuilder::plain(std::string_view text) {
  if (text == "null") {
    add(Value::Kind::Null, text);
  } else if (text == "true" || text == "false") {
    add(Value::Kind::Boolean, text);
  } else {
    add(text.find('.') == std::string_view::npos ? Value::Kind::Integer : Value::Kind::Real, text);
  }
}

void ValueBuilder::open(std::string_view kind) {
  if (open_.size() == max_value_depth)
    throw Error(Error::Kind::Limit,
                "the value is nested more than " + std::to_string(max_value_depth) + " deep");
  for (const auto& [name, each] : compound_kinds) {
    if (name == kind) return open_.push_back(&add(each, kind));
  }
  throw Error(Error::Kind::Input, "a Value cannot hold a collection of the kind " + quote(kind));
}

void ValueBuilder::invalid(const ocl::Failure& failure) {
  throw error_of({Severity::Error, failure.span, "the value is invalid: " + failure.reason},
                 Error::Kind::Invalid);
}

bool ValueBuilder::other(lazuli::Term term) {
  const std::optional<ocl::Subject> object = ocl::subject_of(binding_, evaluation_, term);
  if (object) add(Value::Kind::Object, object->name);
  return object.has_value();
}

void ValueBuilder::tell(const Value& value, ocl::ValueSink& sink) {
  if (value.kind_ == Value::Kind::String) return sink.string(value.text_);
  if (value.kind_ < Value::Kind::Set) return sink.plain(value.text_);
  sink.open(value.text_);
  for (std::size_t index = 0; index < value.items_.size(); ++index) {
    sink.item(value.text_, index, value.items_[index].part_name_);
    tell(value.items_[index], sink);
  }
  sink.close(value.text_, value.items_.size(), false);
}

}  // namespace lazuli::api
