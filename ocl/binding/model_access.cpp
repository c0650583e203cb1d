#include "ocl/binding/model_access.h"

#include <algorithm>
#include <cmath>

#include "engine/source/utf8.h"
#include "engine/store/big_integer.h"
#include "engine/store/heap.h"
#include "ocl/binding/navigation.h"
#include "ocl/model/editing.h"
#include "ocl/types/backwards.h"

namespace lazuli::ocl {

using model::Feature;
using model::no_id;
using model::ObjectId;
using model::ObjectStore;
using model::Value;

namespace {

// Cells are built in batches, which spares a suspension for each.
constexpr std::size_t batch = 64;

ObjectId id_of(Term handle) { return static_cast<ObjectId>(handle.handle_value()); }

bool is_gone(const ObjectStore& state, Value value) {
  return value.is_object() && state.object(value.id()).is_destroyed;
}

// Destroying an object takes it out of every list that it can reach, so only the others may still name it.
bool may_hold_destroyed(const Feature& feature) {
  return feature.kind != Feature::Kind::Role && feature.opposite == no_id && !feature.is_containment;
}

}  // namespace

void ModelAccess::set_former_state(const ObjectStore* state) {
  former_ = state;
  former_extents_.reset();
  if (state != nullptr) former_extents_.emplace(*state, model_.first_instance);
}

void ModelAccess::follow_changes() {
  live_extents_.emplace(model_.objects, model_.first_instance);
  live_index_ = model::LiveIndex(model_.objects);
}

Term ModelAccess::text(Store& store, std::string_view bytes) const {
  return store.apply(symbols_.text,
                     {store.string(bytes), Term::small(static_cast<std::int64_t>(count_code_points(bytes)))});
}

Term ModelAccess::term_of(Store& store, Value value, const ObjectStore& state) const {
  switch (value.tag()) {
    case Value::Tag::Object:
      return is_gone(state, value) ? store.apply(symbols_.null) : Term::handle(value.id());
    case Value::Tag::Integer: return Term::small(value.integer_value());
    case Value::Tag::Boolean: return truth(store, value.is_true());
    case Value::Tag::String: return text(store, state.text_of(value));
    case Value::Tag::Unlimited: return store.apply(symbols_.unlimited);
    case Value::Tag::BigInteger: return make_integer(store, BigInteger(std::string(state.text_of(value))));
    case Value::Tag::Composite: return term_of(store, state.composite_of(value), state);
    case Value::Tag::Real:
      if (!std::isfinite(state.real_of(value)))
        return fail(store, "the model holds an infinity or a NaN, which is no Real");
      return store.apply(symbols_.real, {store.floating(state.real_of(value))});
    case Value::Tag::Literal: {
      const model::Literal& literal = model_.metamodel.literals[value.id()];
      return store.apply(symbols_.literal,
                         {store.string(types_.name_of(literal.enumeration)), store.string(literal.name)});
    }
    default: return store.apply(symbols_.null);
  }
}

Term ModelAccess::term_of(Store& store, const model::Composite& composite, const ObjectStore& state) const {
  const bool is_tuple = composite.kind == model::Composite::Kind::Tuple;
  Term rest = store.apply(is_tuple ? symbols_.no_parts : symbols_.end);
  for (std::size_t i = composite.items.size(); i-- > 0;) {
    const Term item = term_of(store, composite.items[i], state);
    if (is_tuple) {
      rest = store.apply(symbols_.part, {store.string(composite.part_names[i]), item, rest});
    } else if (!is_gone(state, composite.items[i])) {
      rest = store.apply(symbols_.cell, {item, rest});
    }
  }
  if (is_tuple) return store.apply(symbols_.tuple, {rest});
  return store.apply(symbols_.collection,
                     {store.apply(symbols_.kinds[static_cast<int>(composite.kind)]), rest});
}

inline ModelAccess::Access ModelAccess::access_of(Arguments arguments) const {
  const bool is_former = arguments[1].symbol() == symbols_.former && former_ != nullptr;
  const auto id = static_cast<model::FeatureId>(arguments[1].argument(1).small_value());
  Access access = {is_former ? *former_ : model_.objects, id_of(arguments[0]), id,
                   model_.metamodel.features.at(id)};
  if (access.object >= access.state.size()) {
    access.obstacle = "the object did not exist before the operation";
  } else if (!access.state.is_kind_of(access.object, access.feature.owner)) {
    access.obstacle = "the object's class has no such feature";
  }
  return access;
}

// For equations, which know a feature only by its name. No term unless the model stores such a feature.
Term ModelAccess::feature_named(Store& store, Arguments arguments, bool many) const {
  const model::ClassifierId type = model_.objects.object(id_of(arguments[0])).type;
  const model::FeatureId id = model_.metamodel.find_feature(type, store.text_of(arguments[1]));
  if (id == no_id || is_computed(model_.metamodel, id)) return {};
  const Feature& feature = model_.metamodel.features[id];
  if (many != (feature.type.many && feature.kind != Feature::Kind::Container)) return {};
  return store.apply(symbols_.current, {arguments[1], Term::small(id)});
}

Term ModelAccess::property(Store& store, Arguments arguments) const {
  const Access access = access_of(arguments);
  if (access.obstacle != nullptr) return fail(store, access.obstacle);
  const ObjectStore& state = access.state;
  if (access.feature.kind != Feature::Kind::Role)
    return term_of(store, state.value(access.object, access.id), state);
  const std::span<const Value> links = access.stored();
  if (links.size() > 1) return fail(store, "there are several objects where the multiplicity allows one");
  return term_of(store, links.empty() ? Value() : access.target_of(links.front()), state);
}

Term ModelAccess::held(Store& store, SymbolId self, Arguments arguments) const {
  const Access access = access_of(arguments);
  if (access.obstacle != nullptr) return store.apply(symbols_.failed, {fail(store, access.obstacle)});
  const std::span<const Value> values = access.stored();
  const auto first = static_cast<std::size_t>(arguments[2].small_value());
  const std::size_t last = std::min(first + batch, values.size());
  Term rest =
      last == values.size()
          ? constant(store, symbols_.end)
          : store.apply(self, {arguments[0], arguments[1], Term::small(static_cast<std::int64_t>(last))});
  for (std::size_t i = last; i-- > first;) {
    const Value value = access.target_of(values[i]);
    if (is_gone(access.state, value)) continue;
    if (value.is_object()) access.state.prefetch(value.id());
    rest = prepend(store, value.is_object() ? Term::handle(value.id()) : term_of(store, value, access.state),
                   rest);
  }
  return rest;
}

Term ModelAccess::count_held(Arguments arguments) const {
  const Access access = access_of(arguments);
  if (access.obstacle != nullptr) return {};
  if (!may_hold_destroyed(access.feature)) return Term::small(std::ssize(access.stored()));
  const auto is_there = [&](Value held) { return !is_gone(access.state, access.target_of(held)); };
  return Term::small(std::ranges::count_if(access.stored(), is_there));
}

Term ModelAccess::is_held(Store& store, Arguments arguments) const {
  const Access access = access_of(arguments);
  if (access.obstacle != nullptr || !arguments[2].is_handle()) return {};
  const Value sought = Value::object(id_of(arguments[2]));
  if (access.stored().size() > batch && access.feature.kind != Feature::Kind::Attribute) {
    return truth(store, sought.id() < access.state.size() &&
                            model::refers_to(access.state, access.object, access.id, sought.id()));
  }
  const auto is_sought = [&](Value held) { return access.target_of(held) == sought; };
  return truth(store, std::ranges::any_of(access.stored(), is_sought) && !is_gone(access.state, sought));
}

// A lazy cell is normal whatever it holds, so its header need not be worked out.
Term ModelAccess::prepend(Store& store, Term element, Term rest) const {
  if (!store.traits(symbols_.cell).inert) return store.apply(symbols_.cell, {element, rest});
  Node* cell = store.heap().allocate(3);
  *cell = {0, Shape::Plain, stream_sort_, Node::label_of(symbols_.cell, 2)};
  cell->fields()[0] = element;
  cell->fields()[1] = rest;
  return Term(cell);
}

Term ModelAccess::stream_of(Store& store, std::span<const ObjectId> objects, Term rest) const {
  if (!rest) rest = constant(store, symbols_.end);
  for (const ObjectId id : objects) model_.objects.prefetch(id);
  for (const ObjectId id : backwards(objects)) rest = prepend(store, Term::handle(id), rest);
  return rest;
}

// The batches start at one object and grow, so a query that needs little walks little.
Term ModelAccess::extent(Store& store, SymbolId self, Arguments arguments, model::Extents& extents) {
  const model::ClassifierId type = types_.class_named(store.text_of(arguments[0]));
  if (type == no_id) return {};
  const auto first = static_cast<std::size_t>(arguments[1].small_value());
  const std::size_t wanted = std::min(first / 4 + 1, batch);
  std::array<ObjectId, batch> copy;
  std::unique_lock lock(extents_mutex_);
  std::size_t next = first + wanted;
  std::size_t count = 0;
  if (live_extents_) {
    next = first;
    count = live_extents_->read(type, next, std::span(copy).first(wanted));
  } else {
    count = std::ranges::copy(extents.instances(type, first, wanted), copy.begin()).out - copy.begin();
  }
  lock.unlock();
  const Term rest = count < wanted
                        ? Term()
                        : store.apply(self, {arguments[0], Term::small(static_cast<std::int64_t>(next))});
  return stream_of(store, std::span(copy).first(count), rest);
}

Term ModelAccess::holders(Store& store, SymbolId self, Arguments arguments) {
  using model::LiveIndex;
  const auto key_of = [&](Term value) {
    if (value.is_handle()) return LiveIndex::key_of_object(id_of(value));
    if (value.is_small()) return LiveIndex::key_of_integer(value.small_value());
    const bool is_text = value.symbol() == symbols_.text && value.argument(0).symbol() == string_symbol;
    return is_text ? LiveIndex::key_of_text(store.text_of(value.argument(0))) : LiveIndex::key_of_others;
  };
  if (!live_extents_ || arguments[0].symbol() != symbols_.numbered_class) return {};
  const auto type = static_cast<model::ClassifierId>(arguments[0].argument(1).small_value());
  LiveIndex::Features features;
  LiveIndex::Key key = 0;
  for (Term keys = arguments[1]; keys.node()->width() == 3; keys = keys.argument(2)) {
    features.push_back(keys.argument(0).argument(1).small_value());
    key = LiveIndex::joined(key, key_of(keys.argument(1)));
  }
  if (features.empty()) return {};
  const std::scoped_lock lock(extents_mutex_);
  const ObjectId found = live_index_.next(type, features, key, arguments[2].small_value());
  if (found == no_id) return constant(store, symbols_.end);
  return stream_of(store, {&found, 1},
                   store.apply(self, {arguments[0], arguments[1], Term::small(found + 1)}));
}

Term ModelAccess::roots(Store& store, SymbolId self, Arguments arguments) const {
  for (auto id =
           static_cast<ObjectId>(std::max<std::int64_t>(arguments[0].small_value(), model_.first_instance));
       id < model_.objects.size(); ++id) {
    const model::Object& object = model_.objects.object(id);
    if (object.container == no_id && !object.is_destroyed) {
      return stream_of(store, {&id, 1}, store.apply(self, {Term::small(id + 1)}));
    }
  }
  return {};
}

void ModelAccess::add_builtins(BuiltinTable& table, const Builder& library) {
  const auto named = [&](std::string_view name) { return library.symbol(name, 0); };
  symbols_ = {.yes = named("yes"),
              .no = named("no"),
              .null = named("null"),
              .unlimited = named("unlimited"),
              .real = library.symbol("real", 1),
              .text = library.symbol("text", 2),
              .literal = library.symbol("literal", 2),
              .fail = library.symbol("fail", 1),
              .failed = library.symbol("failed", 1),
              .end = named("end"),
              .cell = library.symbol("_::_", 2),
              .collection = library.symbol("collection", 2),
              .tuple = library.symbol("tuple", 1),
              .part = library.symbol("part", 3),
              .no_parts = named("noParts"),
              .current = library.symbol("current", 2),
              .former = library.symbol("former", 2),
              .numbered_class = library.symbol("class", 2),
              .held = library.symbol("held", 3),
              .kinds = {named("set"), named("orderedSet"), named("bag"), named("sequence")}};

  stream_sort_ = library.signature().symbol(symbols_.cell).declarations[0].range;

  // For any other first argument, the operator's equations apply.
  const auto on_objects = [&table](const char* name, auto function) {
    table.add(name, [function](Store& store, SymbolId self, Arguments arguments) {
      return arguments[0].is_handle() ? function(store, self, arguments) : Term();
    });
  };
  const ObjectStore& objects = model_.objects;
  const auto object_or = [](ObjectId id, Term otherwise) {
    return id == no_id ? otherwise : Term::handle(id);
  };
  on_objects("model.property",
             [this](Store& store, SymbolId, Arguments all) { return property(store, all); });
  on_objects("model.held",
             [this](Store& store, SymbolId self, Arguments all) { return held(store, self, all); });
  on_objects("model.feature", [this](Store& store, SymbolId, Arguments all) {
    const Term feature = feature_named(store, all, false);
    return feature ? property(store, std::array{all[0], feature}) : Term();
  });
  on_objects("model.members", [this](Store& store, SymbolId, Arguments all) {
    const Term feature = feature_named(store, all, true);
    return feature ? held(store, symbols_.held, std::array{all[0], feature, Term::small(0)}) : Term();
  });
  on_objects("model.count-held", [this](Store&, SymbolId, Arguments all) { return count_held(all); });
  on_objects("model.holds-none", [this](Store& store, SymbolId, Arguments all) {
    const Access access = access_of(all);
    if (access.obstacle != nullptr) return Term();
    const auto is_void = [&](Value held) {
      return may_hold_destroyed(access.feature) && is_gone(access.state, held);
    };
    return truth(store, std::ranges::all_of(access.stored(), is_void));
  });
  on_objects("model.is-held", [this](Store& store, SymbolId, Arguments all) { return is_held(store, all); });
  on_objects("model.children", [&](Store& store, SymbolId, Arguments all) {
    return stream_of(store, model::children_of(objects, id_of(all[0])), {});
  });
  on_objects("model.class", [&](Store& store, SymbolId, Arguments all) {
    return store.string(types_.name_of(objects.object(id_of(all[0])).type));
  });
  on_objects("model.is-instance", [&](Store& store, SymbolId, Arguments all) {
    const model::ClassifierId type = types_.class_named(store.text_of(all[1]));
    return type == no_id ? Term() : truth(store, objects.is_kind_of(id_of(all[0]), type));
  });
  on_objects("model.is-of-class", [&](Store& store, SymbolId, Arguments all) {
    if (all[1].symbol() != symbols_.numbered_class) return Term();
    return truth(store, objects.is_kind_of(id_of(all[0]), all[1].argument(1).small_value()));
  });
  on_objects("model.name", [this](Store& store, SymbolId, Arguments all) {
    return text(store, model::name_of(model_, id_of(all[0])));
  });
  on_objects("model.container", [&, object_or](Store& store, SymbolId, Arguments all) {
    return object_or(objects.object(id_of(all[0])).container, store.apply(symbols_.null));
  });
  on_objects("model.definition", [&, object_or](Store&, SymbolId, Arguments all) {
    return object_or(objects.class_of(id_of(all[0])).definition, {});
  });
  on_objects("model.is-new", [this](Store& store, SymbolId, Arguments all) {
    if (former_ == nullptr) return fail(store, "oclIsNew has a meaning only in a postcondition");
    return truth(store, id_of(all[0]) >= former_->size());
  });
  table.add("model.default", [this](Store& store, SymbolId, Arguments all) {
    return term_of(store, model_.metamodel.features.at(all[0].small_value()).initial);
  });
  table.add("model.roots",
            [this](Store& store, SymbolId self, Arguments all) { return roots(store, self, all); });
  table.add("model.extent", [this](Store& store, SymbolId self, Arguments all) {
    return extent(store, self, all, extents_);
  });
  table.add("model.holders",
            [this](Store& store, SymbolId self, Arguments all) { return holders(store, self, all); });
  table.add("model.former-extent", [this](Store& store, SymbolId self, Arguments all) {
    return extent(store, self, all, former_extents_ ? *former_extents_ : extents_);
  });
}

}  // namespace lazuli::ocl
