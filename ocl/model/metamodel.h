#pragma once

// Classes and their features, whether they came from Ecore or from USE. OCL that a metamodel carries stays
// text here: it is parsed when something needs it, so one bad constraint spoils nothing else.
//
// A USE association is a class too, whose objects are its links. Each end is a single reference from the
// link, and its opposite lists an object's links. Association classes, qualifiers and any number of ends
// then need no storage of their own, and a role is a path of two steps: to the links, and on to an end.

#include <string>
#include <string_view>
#include <vector>

#include "engine/source/source_file.h"
#include "ocl/model/value.h"

namespace lazuli::model {

inline constexpr int unbounded = -1;

struct Multiplicity {
  struct Range {
    int lower = 0;
    int upper = 1;
  };
  std::vector<Range> ranges = {Range{}};

  static Multiplicity between(int lower, int upper) { return {{{lower, upper}}}; }
  bool is_many() const;
  bool allows(std::size_t count) const;
  std::string to_string() const;  // As in "0..1" or "2,4..*".
};

// The type of a feature, parameter or result: a classifier and a shape, or else OCL's spelling of a type.
struct TypeUse {
  ClassifierId classifier = no_id;
  Span written;
  bool many = false;
  bool ordered = false;
  bool unique = true;

  bool is_given() const { return classifier != no_id || written.file != nullptr; }
};

struct Parameter {
  std::string name;
  TypeUse type;
};

struct Package {
  std::string name;
  std::string uri;
  std::string prefix;
  PackageId parent = no_id;
  DocumentId document = no_id;
  bool built_in = false;
  bool is_use_model = false;
  std::vector<std::string> aliases;  // From Complete OCL's imports.
};

// How a data type's values are written in a file, and so what they are in OCL.
enum class Primitive { Boolean, Integer, Real, String, Character, Opaque };

struct Classifier {
  enum class Kind {
    Class,
    Enumeration,
    Primitive,
    Structure,  // USE's `dataType`, which has no values here.
  };

  Kind kind = Kind::Class;
  std::string name;
  PackageId package = no_id;
  Span span;
  ObjectId definition = no_id;  // The EClassifier that it was made from.

  bool is_abstract = false;
  std::vector<ClassifierId> supertypes;
  std::vector<FeatureId> features;  // Its own, like the operations.
  std::vector<OperationId> operations;

  std::vector<FeatureId> ends;  // Of an association.
  bool is_plain_association = false;

  std::vector<LiteralId> literals;

  Primitive primitive = Primitive::Opaque;
  int bits = 0;              // Of a number; 0 for any size.
  bool never_unset = false;  // Java's primitive types start as zero or false.
  bool needs_java = false;   // Only its Java class could make a value of it from a default.

  // Metamodel::lay_out computes the rest.
  std::vector<ClassifierId> ancestors;  // Itself first, and each class before its supertypes.
  std::vector<bool> is_ancestor;
  std::vector<FeatureId> slots;  // What an object stores, inherited features first.
  std::vector<FeatureId> containments;
  FeatureId identifier = no_id;

  bool is_class() const { return kind == Kind::Class; }
};

struct Literal {
  std::string name;
  std::string text;  // As XMI writes it.
  ClassifierId enumeration = no_id;
};

struct Constraint {
  std::string name;  // Empty if it has none.
  ClassifierId context = no_id;
  Span span;
  Span body;
  Span message;  // OCL for a String, if there is one.
  // Of an invariant: each ranges over the context's objects, and none means just `self`. Of a condition:
  // its own names for the operation's parameters, if it has them.
  std::vector<std::string> variables;
  bool existential = false;
};

struct Feature {
  enum class Kind {
    Attribute,
    Reference,
    Container,  // The opposite of a containment; read from the object's place in the tree.
    Role,       // Leads through `links` to `end`.
  };

  Kind kind = Kind::Attribute;
  std::string name;  // Empty for the links of a plain association, which OCL cannot name.
  ClassifierId owner = no_id;
  TypeUse type;
  Multiplicity multiplicity;
  Span span;

  Value initial;     // What a new object holds.
  Span initializer;  // OCL that a script evaluates for a new object.
  Span derivation;
  std::vector<Constraint> special_derivations;  // For subclasses.
  bool is_transient = false;  // Files need not hold it, so its multiplicity says nothing about them.
  bool is_identifier = false;
  bool is_unsettable = false;  // EMF tells its default from no value.

  bool is_containment = false;
  FeatureId opposite = no_id;
  std::string opposite_name;  // For navigating backwards where there is no opposite.
  std::vector<FeatureId> keys;

  // Of an association's end.
  std::vector<FeatureId> qualifiers;  // Attributes of the link.
  std::vector<FeatureId> subsets;
  std::vector<FeatureId> redefines;
  std::vector<FeatureId> specialises;  // Ends of other associations, for which this one stands in its links.
  std::vector<Parameter> derivation_parameters;  // The objects at the other ends.
  Span end_derivation;
  bool is_union = false;
  bool is_ordered_end = false;
  bool is_composite = false;  // The object at this end owns those at the other.
  Multiplicity end_multiplicity;

  // Of a role.
  FeatureId links = no_id;
  FeatureId end = no_id;            // None where it leads to the objects of an association class.
  std::vector<FeatureId> includes;  // Roles that redefine it, or that subset it when it is a union.

  std::uint32_t slot = no_id;  // In its owner; a subclass may keep it elsewhere.

  // Whether a cell holds a list. A single link is in a list too, since a script may insert too many.
  bool holds_list = false;
  bool is_stored() const { return kind == Kind::Attribute || kind == Kind::Reference; }
  // Whether it is a reference of which its targets know nothing.
  bool is_one_way() const { return kind == Kind::Reference && !is_containment && opposite == no_id; }
};

struct Operation {
  std::string name;
  ClassifierId owner = no_id;
  std::vector<Parameter> parameters;
  TypeUse result;
  Span span;
  Span body;
  std::string self_name;  // Another name that the body has for `self`.
  bool is_imperative = false;
  std::vector<Constraint> preconditions;
  std::vector<Constraint> postconditions;
};

struct Metamodel {
  std::vector<Package> packages;
  std::vector<Classifier> classifiers;
  std::vector<Literal> literals;
  std::vector<Feature> features;
  std::vector<Operation> operations;
  std::vector<Constraint> invariants;

  // These also enter the new element in its owner's list.
  ClassifierId add(Classifier classifier);
  LiteralId add(Literal literal);
  FeatureId add(Feature feature);
  OperationId add(Operation operation);

  // Gives an operation the conditions that `written` has for the objects of `context`.
  void add_conditions(OperationId id, ClassifierId context, const Operation& written);

  // Computes inheritance and storage for the classifiers added since the last call, whose features must be
  // complete. Returns a class that inherits from itself, or no_id.
  ClassifierId lay_out();

  bool conforms(ClassifierId type, ClassifierId to) const {
    const std::vector<bool>& is_ancestor = classifiers[type].is_ancestor;
    return to < is_ancestor.size() && is_ancestor[to];
  }

  // Where an object of the class keeps a stored feature, or no_id.
  std::uint32_t slot_of(ClassifierId type, FeatureId feature) const {
    const std::vector<FeatureId>& slots = classifiers[type].slots;
    const std::uint32_t usual = features[feature].slot;
    return usual < slots.size() && slots[usual] == feature ? usual : search_slot(type, feature);
  }

  // The classifiers whose qualified name ends in `path`. Built-in ones count only where no other does.
  std::vector<ClassifierId> find_classifiers(const std::vector<std::string>& path) const;
  ClassifierId find_classifier(PackageId package, std::string_view name) const;

  // The features of this name that no subclass on the way to `type` hides, the nearest first.
  std::vector<FeatureId> find_features(ClassifierId type, std::string_view name) const;
  FeatureId find_feature(ClassifierId type, std::string_view name) const;

  // A subclass of an association class need not repeat its ends.
  const std::vector<FeatureId>& ends_of(ClassifierId association) const;

  std::vector<std::string> feature_names(ClassifierId type) const;
  std::vector<std::string> classifier_names() const;
  std::string qualified_name(ClassifierId type) const;
  std::string feature_name(FeatureId feature) const;  // As in "Book::title".

 private:
  std::uint32_t search_slot(ClassifierId type, FeatureId feature) const;
  void lay_out(ClassifierId type);
};

}  // namespace lazuli::model
