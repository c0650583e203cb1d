#pragma once

#include <cstdint>

namespace lazuli::model {

// Each indexes an array of the Metamodel or the ObjectStore.
using PackageId = std::uint32_t;
using ClassifierId = std::uint32_t;
using FeatureId = std::uint32_t;
using OperationId = std::uint32_t;
using LiteralId = std::uint32_t;
using ObjectId = std::uint32_t;
using DocumentId = std::uint32_t;

inline constexpr std::uint32_t no_id = UINT32_MAX;

// What a feature or a script's variable holds: one word, of a tag and 60 bits. What does not fit there lies
// in the ObjectStore that made the value.
class Value {
 public:
  enum class Tag : std::uint8_t {
    Null,
    Boolean,
    Integer,
    Unlimited,
    Object,
    Literal,
    String,
    Real,
    BigInteger,  // Its decimal digits.
    Composite,   // A collection or tuple.
    List,        // Only in a cell: where the values of a many-valued feature lie.
    Pending,     // Only while loading: a reference that is not yet resolved.
  };

  static constexpr int tag_bits = 4;
  static constexpr std::int64_t max_integer = (std::int64_t{1} << 59) - 1;

  constexpr Value() = default;
  constexpr Value(Tag tag, std::uint64_t payload)
      : bits_(payload << tag_bits | static_cast<std::uint64_t>(tag)) {}

  static constexpr Value boolean(bool truth) { return {Tag::Boolean, truth ? 1U : 0U}; }
  static constexpr Value integer(std::int64_t number) {
    return {Tag::Integer, static_cast<std::uint64_t>(number)};
  }
  static constexpr Value unlimited() { return {Tag::Unlimited, 0}; }
  static constexpr Value object(ObjectId id) { return {Tag::Object, id}; }
  static constexpr Value literal(LiteralId id) { return {Tag::Literal, id}; }

  constexpr Tag tag() const { return static_cast<Tag>(bits_ & ((1U << tag_bits) - 1)); }
  constexpr bool is_null() const { return bits_ == 0; }
  constexpr bool is_object() const { return tag() == Tag::Object; }
  constexpr bool is_true() const { return *this == boolean(true); }

  constexpr std::uint64_t payload() const { return bits_ >> tag_bits; }
  constexpr std::int64_t integer_value() const { return static_cast<std::int64_t>(bits_) >> tag_bits; }
  constexpr std::uint32_t id() const { return static_cast<std::uint32_t>(payload()); }

  // The same word. Equal strings may be different words; see ObjectStore::same.
  constexpr bool operator==(const Value&) const = default;

 private:
  std::uint64_t bits_ = 0;
};

}  // namespace lazuli::model
