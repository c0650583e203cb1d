#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "ocl/model/model.h"

namespace lazuli::model {

inline constexpr std::string_view ecore_uri = "http://www.eclipse.org/emf/2002/Ecore";
inline constexpr std::string_view xml_type_uri = "http://www.eclipse.org/emf/2003/XMLType";

std::string percent_decoded(std::string_view text);

// Escapes what EMF escapes in a segment of a fragment.
std::string percent_encoded(std::string_view text);

// The loaded document that a URI without a fragment means when it stands in `from`, or no_id. It may be
// a package's nsURI, a path from that document, or a `platform:` or other URI whose last segments match
// one loaded file's better than any other's. Nothing is ever fetched or opened.
DocumentId find_document(const Model& model, DocumentId from, std::string_view uri);
DocumentId find_document(const Model& model, const std::filesystem::path& from, std::string_view uri);

}  // namespace lazuli::model
