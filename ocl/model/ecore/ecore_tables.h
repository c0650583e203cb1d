#pragma once

// Ecore's own metamodel, which every .ecore file is an instance of.

#include <span>
#include <string_view>

namespace lazuli::model {

struct EcoreDataType {
  std::string_view name;
  std::string_view java_class;
};

struct EcoreClass {
  std::string_view name;
  std::string_view supertype;
  bool is_abstract = false;
};

struct EcoreFeature {
  enum Shape { One, Many, OwnsOne, OwnsMany, Container };
  std::string_view owner;
  std::string_view name;
  std::string_view type;
  Shape shape = One;
  std::string_view derivation;  // In OCL, for what EMF computes in Java.
  std::string_view detail;      // An attribute's default, or the containment that a container is opposite to.
};

struct EcoreOperation {
  std::string_view owner;
  std::string_view name;
  std::string_view parameter;
  std::string_view parameter_type;
  std::string_view result;
  std::string_view body;
};

std::span<const EcoreDataType> ecore_data_types();
std::span<const EcoreDataType> xml_data_types();
std::span<const EcoreClass> ecore_classes();
std::span<const EcoreFeature> ecore_features();
std::span<const EcoreOperation> ecore_operations();

}  // namespace lazuli::model
