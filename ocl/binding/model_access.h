#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "engine/builtins/builtin_table.h"
#include "ocl/binding/model_types.h"
#include "ocl/model/extents.h"
#include "ocl/model/live_extents.h"
#include "ocl/model/live_index.h"
#include "ocl/model/model.h"

namespace lazuli::ocl {

// The C++ behind `metadata "builtin model..."` in ocl-spec/model.maude: it turns what the store holds into
// terms, and computes nothing. Any number of threads may reduce while the model does not change.
class ModelAccess {
 public:
  ModelAccess(const model::Model& model, const ModelTypes& types)
      : model_(model),
        types_(types),
        extents_(model.objects, model.first_instance),
        live_index_(model.objects) {}

  // The functions refer to this object, and to symbols of the builder's signature.
  void add_builtins(BuiltinTable& table, const Builder& library);

  // An object that has been destroyed is null, and is left out of a collection.
  Term term_of(Store& store, model::Value value) const { return term_of(store, value, model_.objects); }

  // Sets the state that `@pre` sees, or with null ends a postcondition.
  void set_former_state(const model::ObjectStore* state);

  // Lists a class's objects in an order that a change of the model does not upset.
  void follow_changes();
  // From then on, this must be told of each change.
  model::LiveIndex& live_index() { return live_index_; }

 private:
  using Arguments = std::span<const Term>;

  struct Symbols {
    SymbolId yes, no, null, unlimited, real, text, literal, fail, failed, end, cell, collection, tuple, part,
        no_parts, current, former, numbered_class, held;
    std::array<SymbolId, 4> kinds;  // As in Composite::Kind.
  };

  // A feature of an object, in the state that the term asks for.
  struct Access {
    const model::ObjectStore& state;
    model::ObjectId object;
    model::FeatureId id;
    const model::Feature& feature;
    const char* obstacle = nullptr;

    // What a many-valued feature stores, which for a role is its links, and what one of those stands for.
    std::span<const model::Value> stored() const {
      return state.values(object, feature.kind == model::Feature::Kind::Role ? feature.links : id);
    }
    model::Value target_of(model::Value held) const {
      const bool is_link = feature.kind == model::Feature::Kind::Role && feature.end != model::no_id;
      return is_link ? state.value(held.id(), feature.end) : held;
    }
  };

  Access access_of(Arguments arguments) const;
  Term term_of(Store& store, model::Value value, const model::ObjectStore& state) const;
  Term term_of(Store& store, const model::Composite& composite, const model::ObjectStore& state) const;
  Term text(Store& store, std::string_view bytes) const;
  Term truth(Store& store, bool value) const { return constant(store, value ? symbols_.yes : symbols_.no); }
  static Term constant(Store& store, SymbolId symbol) {
    const Term known = store.traits(symbol).constant;
    return known ? known : store.apply(symbol);
  }
  Term fail(Store& store, const std::string& reason) const {
    return store.apply(symbols_.fail, {store.string(reason)});
  }

  Term feature_named(Store& store, Arguments arguments, bool many) const;
  Term property(Store& store, Arguments arguments) const;
  Term held(Store& store, SymbolId self, Arguments arguments) const;
  Term count_held(Arguments arguments) const;
  Term is_held(Store& store, Arguments arguments) const;
  Term extent(Store& store, SymbolId self, Arguments arguments, model::Extents& extents);
  Term holders(Store& store, SymbolId self, Arguments arguments);
  Term roots(Store& store, SymbolId self, Arguments arguments) const;
  Term prepend(Store& store, Term element, Term rest) const;
  Term stream_of(Store& store, std::span<const model::ObjectId> objects, Term rest) const;

  const model::Model& model_;
  const ModelTypes& types_;
  Symbols symbols_ = {};
  SortId stream_sort_ = no_sort;
  const model::ObjectStore* former_ = nullptr;
  std::mutex extents_mutex_;
  model::Extents extents_;
  std::optional<model::Extents> former_extents_;
  std::optional<model::LiveExtents> live_extents_;
  model::LiveIndex live_index_;
};

}  // namespace lazuli::ocl
