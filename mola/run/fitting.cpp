#include "mola/run/fitting.h"

#include <algorithm>

#include "engine/source/utf8.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/value_text.h"
#include "ocl/syntax/refusal.h"

namespace lazuli::mola {
namespace {

using model::Value;

// EMF reads a year, a month and a day, and then what it can of a time.
bool is_date(std::string_view text) {
  for (const std::string_view separator : {"", "-", "-"}) {
    if (!text.starts_with(separator)) return false;
    text.remove_prefix(separator.size());
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    if (digits == 0) return false;
    text.remove_prefix(digits);
  }
  return true;
}

}  // namespace

Value fitted(model::ObjectStore& objects, Value value, model::FeatureId attribute, const Span& span) {
  const model::Metamodel& metamodel = objects.metamodel();
  const model::Feature& feature = metamodel.features[attribute];
  if (feature.type.classifier == model::no_id) return value;
  const model::Classifier& type = metamodel.classifiers[feature.type.classifier];
  if (value.is_null())
    return type.never_unset || type.kind == model::Classifier::Kind::Enumeration ? feature.initial : value;

  const auto refuse = [&](const std::string& expected) {
    ocl::type_error(span, metamodel.feature_name(attribute) + " holds " + expected + ", and this is " +
                              model::quote(model::value_text(objects, value)));
  };
  const bool is_integer = value.tag() == Value::Tag::Integer || value.tag() == Value::Tag::BigInteger;
  if (is_integer && (type.bits != 0 || type.primitive == model::Primitive::Real)) {
    if (const auto fit =
            model::parse_value(objects, feature.type.classifier, model::value_text(objects, value)))
      return *fit;
    refuse(model::describe_expected(metamodel, feature.type.classifier));
  }
  if (type.primitive == model::Primitive::Character && count_code_points(objects.text_of(value)) != 1)
    refuse("one character");
  if (type.name == "EDate" && metamodel.packages[type.package].built_in && !is_date(objects.text_of(value)))
    refuse("a date, as in '2001-12-31'");
  return value;
}

}  // namespace lazuli::mola
