#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// The value that XMI writes as `text`, for a data type or enumeration; nothing if there is none.
std::optional<Value> parse_value(ObjectStore& objects, ClassifierId type, std::string_view text);

// What such a text must be, as in "an integer of 32 bits".
std::string describe_expected(const Metamodel& metamodel, ClassifierId type);

// An attribute's value as XMI writes it.
std::string value_text(const ObjectStore& objects, Value value);

}  // namespace lazuli::model
