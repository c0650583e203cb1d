#pragma once

// A rule's actions on the model, done through ocl/model/editing.h, with a record of what they touched.

#include <vector>

#include "mola/program.h"
#include "ocl/model/list_removal.h"
#include "ocl/model/live_index.h"
#include "ocl/model/model.h"

namespace lazuli::mola {

// Counts changes, so that a result can tell whether one that affects it came later.
using Moment = std::uint64_t;

// A change that the model cannot take throws Refusal at its span.
class Editor {
 public:
  // If the model has no XMI file, new objects belong to a document with this name.
  Editor(model::Model& model, model::LiveIndex& index, const std::string& document_name);

  const model::Model& model() const { return model_; }
  model::ObjectStore& objects() { return model_.objects; }
  const model::LiveIndex& index() const { return index_; }

  void begin_rule();
  model::ObjectId create(model::ClassifierId type, const std::vector<model::ObjectId>& ends);
  // For a new object of an association, once its qualifiers have their values. As in Ecore, it takes the
  // place of an old link at an end that allows only one.
  void settle_link(model::ObjectId link, const Span& span);
  void assign(model::ObjectId object, model::FeatureId feature, model::Value value, const Span& span);
  void link(model::ObjectId from, model::FeatureId role, model::ObjectId to, const Span& span);
  void unlink(model::ObjectId from, model::FeatureId role, model::ObjectId to, const Span& span);
  void destroy(model::ObjectId object, const Span& span);

  // Call this before the model is read.
  void prepare_for(const Footprint& footprint);

  Moment now() const { return now_; }
  bool has_changed(const Footprint& footprint, Moment since) const;

  // Brings each document's list of roots up to date, so that objects have their names again.
  void finish();

 private:
  void require_instance(model::ObjectId object, const Span& span) const;
  bool is_linked(model::ObjectId from, model::FeatureId role, model::ObjectId to);
  void link_by_role(model::ObjectId from, const model::Feature& role, model::ObjectId to, const Span& span);
  void note(model::FeatureId feature);
  void note_class(std::vector<Moment>& moments, model::ObjectId object);

  model::Model& model_;
  model::LiveIndex& index_;
  const model::Metamodel& metamodel_;
  model::PostponedRemovals removals_;
  model::DocumentId document_ = 0;
  model::ObjectId first_new_ = 0;  // Of the rule at hand.
  Moment now_ = 0;
  std::vector<Moment> changed_;    // By feature.
  std::vector<Moment> created_;    // By class.
  std::vector<Moment> destroyed_;  //
};

}  // namespace lazuli::mola
