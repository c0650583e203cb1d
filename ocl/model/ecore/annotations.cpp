#include "ocl/model/ecore/annotations.h"

#include <algorithm>

#include "ocl/model/ecore/ecore_objects.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/uri.h"

namespace lazuli::model {
namespace {

struct Detail {
  std::string key;
  Span text;
};

// Any of Eclipse's evaluators may be named after the last slash.
bool is_ocl(const std::string& source) {
  return source.starts_with("http://www.eclipse.org/emf/2002/Ecore/OCL") ||
         source == "http://www.eclipse.org/ocl/examples/OCL";
}

// A line break in an attribute is written `&#xA;`, and is none in the file. So that messages give the file's
// lines, the expression is put on one, without the comments that would then swallow the rest.
std::string on_one_line(std::string_view ocl) {
  std::string line;
  bool is_in_string = false;
  for (std::size_t at = 0; at < ocl.size(); ++at) {
    const std::string_view rest = ocl.substr(at);
    if (is_in_string) {
      line += rest[0] == '\n' ? "\\n" : rest[0] == '\r' ? "\\r" : rest.substr(0, rest[0] == '\\' ? 2 : 1);
      at += rest[0] == '\\' ? 1 : 0;
      is_in_string = rest[0] != '\'';
    } else if (rest.starts_with("--") || rest.starts_with("//")) {
      at += std::min(rest.find('\n'), rest.size()) - 1;
    } else if (rest.starts_with("/*") && rest.find("*/", 2) != std::string_view::npos) {
      at += rest.find("*/", 2) + 1;
      line += ' ';
    } else if (!is_space(rest[0])) {
      line += rest[0];
      is_in_string = rest[0] == '\'';
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  return line;
}

Span span_at(const Model& model, ObjectId entry, std::string_view text) {
  return span_over(model.document_of(entry).path, on_one_line(text), model.objects.object(entry).line);
}

std::vector<Detail> ocl_details(Model& model, ObjectId element) {
  const EcoreObjects ecore(model);
  std::vector<Detail> details;
  for (ObjectId annotation : ecore.list(element, "eAnnotations")) {
    if (!is_ocl(ecore.text(annotation, "source"))) continue;
    for (ObjectId entry : ecore.list(annotation, "details")) {
      details.push_back({ecore.text(entry, "key"), span_at(model, entry, ecore.text(entry, "value"))});
    }
  }
  return details;
}

// EMOF's way to name the end that Ecore leaves out, in an older form and a newer.
std::string opposite_name(Model& model, ObjectId reference) {
  const EcoreObjects ecore(model);
  for (ObjectId annotation : ecore.list(reference, "eAnnotations")) {
    const std::string source = ecore.text(annotation, "source");
    if (!source.starts_with("http://schema.omg.org/spec/MOF/2.0/emof.xml")) continue;
    const std::string key =
        source.ends_with("#Property.oppositeRoleName") ? "body" : "Property.oppositeRoleName";
    for (ObjectId entry : ecore.list(annotation, "details")) {
      if (ecore.text(entry, "key") == key) return ecore.text(entry, "value");
    }
  }
  return "";
}

Constraint constraint_of(std::string name, ClassifierId context, const Span& body) {
  return {.name = std::move(name), .context = context, .span = body, .body = body};
}

// EMF's form of an invariant: a Boolean operation that takes a chain of diagnostics and a map.
bool is_invariant(const Metamodel& metamodel, const Operation& operation) {
  return operation.parameters.size() == 2 &&
         metamodel.classifiers[operation.parameters[0].type.classifier].name == "EDiagnosticChain";
}

// The names that EMF's validator is given, whether OCL or Java implements them.
void add_listed_invariants(Model& model, ObjectId definition, ClassifierId id,
                           const std::vector<Detail>& details) {
  const EcoreObjects ecore(model);
  for (ObjectId annotation : ecore.list(definition, "eAnnotations")) {
    if (ecore.text(annotation, "source") != ecore_uri) continue;
    for (ObjectId entry : ecore.list(annotation, "details")) {
      const std::string list = ecore.text(entry, "key") == "constraints" ? ecore.text(entry, "value") : "";
      std::string_view names = list;
      for (std::string_view name = take_word(names); !name.empty(); name = take_word(names)) {
        if (std::ranges::count(details, name, &Detail::key) > 0) continue;
        model.metamodel.invariants.push_back(
            {.name = std::string(name), .context = id, .span = span_at(model, entry, name)});
      }
    }
  }
}

}  // namespace

void read_class_annotations(Model& model, ObjectId definition, ClassifierId id) {
  const std::vector<Detail> details = ocl_details(model, definition);
  for (const Detail& detail : details) {
    if (detail.key.ends_with("$message")) continue;
    Constraint invariant = constraint_of(detail.key, id, detail.text);
    auto message = std::ranges::find(details, detail.key + "$message", &Detail::key);
    if (message != details.end()) invariant.message = message->text;
    model.metamodel.invariants.push_back(std::move(invariant));
  }
  add_listed_invariants(model, definition, id, details);
}

void read_feature_annotations(Model& model, ObjectId definition, Feature& feature) {
  for (const Detail& detail : ocl_details(model, definition)) {
    if (detail.key == "derivation" || detail.key == "derive" || detail.key == "get")
      feature.derivation = detail.text;
    if (detail.key == "initial" || detail.key == "init") feature.initializer = detail.text;
  }
  feature.opposite_name = opposite_name(model, definition);
  // Eclipse computes a feature that is never saved from its initial value.
  if (!feature.derivation.file && feature.is_transient) feature.derivation = feature.initializer;
}

void read_operation_annotations(Model& model, ObjectId definition, Operation& operation) {
  for (const auto& [key, text] : ocl_details(model, definition)) {
    const std::size_t underscore = key.find('_');
    const std::string kind = key.substr(0, underscore);
    const std::string name = underscore == std::string::npos ? "" : key.substr(underscore + 1);
    if (kind == "pre") operation.preconditions.push_back(constraint_of(name, operation.owner, text));
    if (kind == "post") operation.postconditions.push_back(constraint_of(name, operation.owner, text));
    if (kind != "body") continue;
    operation.body = text;
    if (is_invariant(model.metamodel, operation)) {
      model.metamodel.invariants.push_back(constraint_of(operation.name, operation.owner, text));
    }
  }
}

}  // namespace lazuli::model
