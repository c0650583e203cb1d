#include "ocl/model/writing/saved_values.h"

#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "ocl/model/text.h"
#include "ocl/model/writing/xml_writer.h"
#include "ocl/model/xmi/uri.h"
#include "ocl/model/xmi/value_text.h"

namespace lazuli::model {
namespace {

bool fits(const ObjectStore& objects, Value integer, int bits) {
  if (bits == 0) return true;
  std::int64_t number = integer.integer_value();
  if (integer.tag() == Value::Tag::BigInteger) {
    const std::string_view digits = objects.text_of(integer);
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) return false;
  }
  return number >> (bits - 1) == 0 || number >> (bits - 1) == -1;
}

// EMF writes a character as the number of its UTF-16 unit.
std::string text_of_character(std::string_view text) {
  utf8proc_int32_t code = 0;
  const auto length = static_cast<utf8proc_ssize_t>(text.size());
  if (text.empty() ||
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), length, &code) != length)
    throw Unwritable(quote(text) + ", but its type is one character");
  return code <= 0xFFFF ? std::to_string(code) : std::string(text);
}

}  // namespace

SavedValues::SavedValues(const Model& model, const FileTree& tree)
    : model_(model), objects_(model.objects), tree_(tree) {
  if (model.ecore.package == no_id) return;
  const auto feature = [&](std::string_view owner, std::string_view name) {
    return model.metamodel.find_feature(model.metamodel.find_classifier(model.ecore.package, owner), name);
  };
  const auto add = [&](std::string_view owner, std::string_view name, Derivable::Rule rule,
                       std::string_view source) {
    derivable_[feature(owner, name)] = {rule, feature(owner, source)};
  };
  // These undo EcoreObjects::complete.
  using enum Derivable::Rule;
  raw_type_ = feature("EGenericType", "eRawType");
  add("EGenericType", "eRawType", Always, "eClassifier");
  add("ETypedElement", "eType", Always, "eGenericType");
  add("EClass", "eSuperTypes", Erasure, "eGenericSuperTypes");
  add("EOperation", "eExceptions", Erasure, "eGenericExceptions");
  add("EEnumLiteral", "literal", Same, "name");
  add("EClassifier", "instanceClassName", ClassName, "instanceTypeName");
  add("EClassifier", "instanceTypeName", Same, "instanceClassName");
}

bool SavedValues::is_derived(ObjectId id, const Derivable& derivable, Value value) const {
  const Value source = objects_.value(id, derivable.source);
  if (source.is_null()) return false;
  switch (derivable.rule) {
    case Derivable::Rule::Always: return true;
    case Derivable::Rule::Same: return objects_.same(source, value);
    case Derivable::Rule::ClassName:
      return objects_.text_of(source).starts_with(std::string(objects_.text_of(value)) + "<");
    default:
      return std::ranges::any_of(objects_.values(id, derivable.source), [&](Value generic) {
        return objects_.value(generic.id(), raw_type_) == value;
      });
  }
}

// As in EMF, a transient reference is left to its opposite; but not if that would change its order.
bool SavedValues::follows_from_opposite(const Feature& feature, std::span<const Value> values) const {
  if (!feature.is_transient || feature.is_containment || feature.opposite == no_id) return false;
  if (model_.metamodel.features[feature.opposite].is_transient) return false;
  const auto rank = [&](Value value) { return tree_.rank_of(value.id()); };
  return std::ranges::all_of(values, [&](Value value) { return tree_.has(value.id()); }) &&
         (!feature.type.ordered || std::ranges::is_sorted(values, {}, rank));
}

bool SavedValues::find(ObjectId id, FeatureId feature_id, std::vector<Value>& values) const {
  const Feature& feature = model_.metamodel.features[feature_id];
  values.clear();
  if (feature.kind == Feature::Kind::Container) {
    const Value container = objects_.value(id, feature_id);
    if (container.is_object() && !objects_.object(container.id()).is_destroyed) values.push_back(container);
    return !values.empty();
  }
  for (const Value value : objects_.values(id, feature_id)) {
    if (!value.is_object() || !objects_.object(value.id()).is_destroyed) values.push_back(value);
  }
  if (feature_id == raw_type_) return false;
  const bool is_stated = feature.is_unsettable && model_.residue.stated.contains({id, feature_id});
  if (const auto found = derivable_.find(feature_id); found != derivable_.end() && !is_stated)
    std::erase_if(values, [&](Value value) { return is_derived(id, found->second, value); });
  if (follows_from_opposite(feature, values)) return false;
  const bool is_default =
      values.empty() ? feature.initial.is_null() : !feature.holds_list && values.front() == feature.initial;
  return !is_default || is_stated;
}

std::string SavedValues::text_of_real(const Classifier& type, Value value) const {
  if (const auto digits = model_.residue.decimals.find(value.payload());
      digits != model_.residue.decimals.end())
    return digits->second;
  const double number = objects_.real_of(value);
  if (std::isnan(number)) return "NaN";
  if (!std::isinf(number)) return value_text(objects_, value);
  const bool is_schemas = model_.metamodel.packages[type.package].uri == xml_type_uri;
  return std::string(number < 0 ? "-" : "") + (is_schemas ? "INF" : "Infinity");
}

std::string SavedValues::text_of(const Feature& attribute, Value value) const {
  const Classifier& type = model_.metamodel.classifiers[attribute.type.classifier];
  const bool is_integer = value.tag() == Value::Tag::Integer || value.tag() == Value::Tag::BigInteger;
  if (value.tag() == Value::Tag::Unlimited) throw Unwritable("'*', for which Ecore has no value");
  if (type.kind == Classifier::Kind::Primitive && type.primitive == Primitive::Opaque &&
      value.tag() != Value::Tag::String) {
    throw Unwritable("a value that is no String, and XMI has no text for one where the type is left open");
  }
  if (value.tag() == Value::Tag::Real) return text_of_real(type, value);
  std::string text = value_text(objects_, value);
  if (is_integer && type.primitive == Primitive::Integer && !fits(objects_, value, type.bits))
    throw Unwritable(quote(text) + ", but its type is " +
                     describe_expected(model_.metamodel, attribute.type.classifier));
  if (type.primitive == Primitive::Character) return text_of_character(text);
  if (const std::optional<std::string> fault = unwritable_in(text))
    throw Unwritable(*fault + ", which XML 1.0 does not allow");
  return text;
}

}  // namespace lazuli::model
