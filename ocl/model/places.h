#pragma once

#include <map>
#include <string>
#include <string_view>

#include "engine/source/diagnostic.h"
#include "ocl/model/model.h"

namespace lazuli::model {

// Turns a line of an XML file into a span. Such files are streamed, so one is read again when a message
// needs its text.
class Places {
 public:
  explicit Places(const Model& model) : model_(&model) {}

  // Marks `text` where it first stands on or soon after the line, or else the line itself.
  Span at_line(DocumentId document, std::size_t line, std::string_view text = {});
  Span at_column(DocumentId document, std::size_t line, std::size_t column);
  Span of_object(ObjectId id, std::string_view text = {});

 private:
  const Model* model_;
  std::map<DocumentId, SourcePtr> sources_;
};

// Thrown to abandon loading, when the reasons have been reported.
struct LoadAbandoned {};

// Reports the faults of XML files. One mistake can recur in every element, so it stops after a screenful.
class Faults {
 public:
  Faults(const Model& model, Diagnostics& diagnostics) : places(model), diagnostics_(&diagnostics) {}

  void error(Span span, std::string message);  // Throws LoadAbandoned after too many.
  void warning(Span span, std::string message);
  void stop_if_any() const;

  Places places;

 private:
  Diagnostics* diagnostics_;
  int errors_ = 0;
  int warnings_ = 0;
};

}  // namespace lazuli::model
