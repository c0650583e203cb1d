#pragma once

#include <filesystem>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/model/model.h"
#include "ocl/model/writing/xml_writer.h"

namespace lazuli::model {

// Writes the live objects of some documents as one XMI file, which will lie in `folder`, a canonical path.
// Their classes must be Ecore's kind. Returns false after reporting what XMI cannot hold; the text is then
// of no use.
bool write_xmi(const Model& model, const std::vector<DocumentId>& documents,
               const std::filesystem::path& folder, const ByteSink& sink, Diagnostics& diagnostics);

}  // namespace lazuli::model
