#include "ocl/model/use/load_use.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <set>

#include "engine/source/read_source.h"
#include "ocl/model/places.h"
#include "ocl/model/text.h"
#include "ocl/model/use/associations.h"
#include "ocl/model/use/declarations.h"

namespace lazuli::model {
namespace {

namespace fs = std::filesystem;

struct LoadedFile {
  fs::path path;
  UseFile syntax;
  PackageId package = no_id;
  ClassifierId first_class = no_id;
  std::vector<LoadedFile*> imported;  // One for each import.
  std::map<std::string, ClassifierId> visible;
  int unnamed_invariants = 0;
};

// Files may import each other in a circle, so all are parsed and declared before any name is looked up.
class UseLoader {
 public:
  UseLoader(Metamodel& metamodel, Diagnostics& diagnostics)
      : metamodel_(metamodel), diagnostics_(diagnostics), associations_(metamodel) {}

  void load(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) read(path, {});
    // NOLINTNEXTLINE(modernize-loop-convert): reading adds files.
    for (std::size_t next = 0; next < files_.size(); ++next) {
      LoadedFile& file = files_[next];
      for (const ImportDeclaration& import : file.syntax.imports) {
        file.imported.push_back(read(file.path.parent_path() / import.path.text, import.path.span));
      }
    }
    for (LoadedFile& file : files_) declare(file);
    for (LoadedFile& file : files_) import_names(file);
    for (LoadedFile& file : files_) define(file);
    associations_.relate();
    if (const ClassifierId circular = metamodel_.lay_out(); circular != no_id) {
      const Classifier& classifier = metamodel_.classifiers[circular];
      throw ReadError{classifier.span, "the class " + classifier.name + " inherits from itself"};
    }
    for (LoadedFile& file : files_) add_constraints(file);
  }

 private:
  LoadedFile* read(const fs::path& path, const Span& requested_at) {
    for (LoadedFile& file : files_) {
      std::error_code missing;
      if (fs::equivalent(file.path, path, missing)) return &file;
    }
    const SourcePtr source = read_source(path, diagnostics_, requested_at);
    if (!source) throw LoadAbandoned();
    return &files_.emplace_back(LoadedFile{path, parse_use(source)});
  }

  void declare(LoadedFile& file) {
    file.package = static_cast<PackageId>(metamodel_.packages.size());
    metamodel_.packages.push_back({.name = file.syntax.name.text, .is_use_model = true});
    file.first_class = static_cast<ClassifierId>(metamodel_.classifiers.size());
    for (const ClassDeclaration& declared : file.syntax.classes) {
      const ClassifierId id =
          metamodel_.add(Classifier{.kind = declared.kind,
                                    .name = declared.name.text,
                                    .package = file.package,
                                    .span = declared.name.span,
                                    .is_abstract = declared.is_abstract,
                                    .is_plain_association = declared.is_plain_association});
      auto [known, is_new] = file.visible.emplace(declared.name.text, id);
      // A plain association may share a class's name, since only statements need to name it.
      if (!is_new &&
          metamodel_.classifiers[known->second].is_plain_association == declared.is_plain_association) {
        throw ReadError{declared.name.span, quote(declared.name.text) + " is already defined in this model"};
      }
      if (!declared.is_plain_association) known->second = id;
      std::set<std::string> literals;
      for (const Name& literal : declared.literals) {
        if (!literals.insert(literal.text).second)
          throw ReadError{literal.span, "this literal is listed twice"};
        metamodel_.add(Literal{literal.text, literal.text, id});
      }
    }
  }

  // An imported name does not hide one of the file's own.
  void import_names(LoadedFile& file) {
    for (std::size_t index = 0; index < file.imported.size(); ++index) {
      const LoadedFile& other = *file.imported[index];
      const std::string prefix = other.syntax.name.text + "::";
      const std::vector<Name>& names = file.syntax.imports[index].names;
      std::vector<std::string> offered;
      for (ClassifierId id = other.first_class; id < other.first_class + other.syntax.classes.size(); ++id) {
        const std::string& name = offered.emplace_back(metamodel_.classifiers[id].name);
        file.visible.emplace(prefix + name, id);
        auto is_wanted = [&](const Name& wanted) {
          return wanted.text == name || wanted.text == prefix + name;
        };
        if (names.empty() || std::ranges::any_of(names, is_wanted)) file.visible.emplace(name, id);
      }
      for (const Name& name : names) {
        if (file.visible.contains(name.text.starts_with(prefix) ? name.text : prefix + name.text)) continue;
        throw ReadError{name.span, "the model " + other.syntax.name.text + " defines no " + quote(name.text) +
                                       suggestion(name.text, offered)};
      }
    }
  }

  ClassifierId find_class(const LoadedFile& file, const Name& name) const {
    auto found = file.visible.find(name.text);
    if (found == file.visible.end()) {
      throw ReadError{name.span, "there is no class " + quote(name.text) +
                                     suggestion(name.text, metamodel_.classifier_names())};
    }
    const Classifier& classifier = metamodel_.classifiers[found->second];
    if (classifier.kind == Classifier::Kind::Enumeration || classifier.is_plain_association) {
      throw ReadError{name.span, quote(name.text) + " is not a class"};
    }
    return found->second;
  }

  // A bare name is looked up here, where imports are known. Any other type is left to the OCL parser.
  static void resolve(const LoadedFile& file, TypeUse& type) {
    std::string name(text_of(type.written));
    if (const std::size_t hash = name.find('#'); hash != std::string::npos) name.replace(hash, 1, "::");
    if (auto found = file.visible.find(name); found != file.visible.end())
      type = {.classifier = found->second};
  }

  void define(LoadedFile& file) {
    ClassifierId id = file.first_class;
    for (ClassDeclaration& declared : file.syntax.classes) {
      for (const Name& name : declared.supertypes) {
        metamodel_.classifiers[id].supertypes.push_back(find_class(file, name));
      }
      std::set<std::string> attributes;
      for (Feature& attribute : declared.attributes) {
        if (!attributes.insert(attribute.name).second) {
          throw ReadError{attribute.span,
                          declared.name.text + " already has the attribute " + quote(attribute.name)};
        }
        attribute.owner = id;
        resolve(file, attribute.type);
        metamodel_.add(attribute);
      }
      for (Operation& operation : declared.operations) {
        operation.owner = id;
        resolve(file, operation.result);
        for (Parameter& parameter : operation.parameters) resolve(file, parameter.type);
        // Conditions need their context and parameters, here as in the `constraints` section.
        Operation bare = operation;
        bare.preconditions.clear();
        bare.postconditions.clear();
        metamodel_.add_conditions(metamodel_.add(std::move(bare)), id, operation);
      }
      std::vector<ClassifierId> classes;
      for (const EndDeclaration& end : declared.ends) classes.push_back(find_class(file, end.type));
      if (!classes.empty()) associations_.add(id, declared, classes);
      ++id;
    }
  }

  void add_invariants(LoadedFile& file, ClassifierId context, const std::vector<Constraint>& invariants) {
    for (Constraint invariant : invariants) {
      invariant.context = context;
      if (invariant.name.empty()) invariant.name = "inv" + std::to_string(++file.unnamed_invariants);
      metamodel_.invariants.push_back(std::move(invariant));
    }
  }

  void add_conditions(ClassifierId type, const Operation& written) {
    std::vector<std::string> names;
    for (ClassifierId ancestor : metamodel_.classifiers[type].ancestors) {
      for (OperationId id : metamodel_.classifiers[ancestor].operations) {
        Operation& operation = metamodel_.operations[id];
        names.push_back(operation.name);
        if (operation.name != written.name || operation.parameters.size() != written.parameters.size())
          continue;
        metamodel_.add_conditions(id, type, written);
        return;
      }
    }
    throw ReadError{written.span, metamodel_.classifiers[type].name + " has no operation " +
                                      quote(written.name) + " with " +
                                      counted(written.parameters.size(), "parameter") +
                                      suggestion(written.name, names)};
  }

  // USE numbers unnamed invariants through the file: in classes, in association classes, and then the rest.
  void add_constraints(LoadedFile& file) {
    for (bool has_ends : {false, true}) {
      ClassifierId id = file.first_class;
      for (const ClassDeclaration& declared : file.syntax.classes) {
        if (declared.ends.empty() != has_ends) add_invariants(file, id, declared.invariants);
        ++id;
      }
    }
    for (const ContextDeclaration& context : file.syntax.contexts) {
      const ClassifierId type = find_class(file, context.type);
      add_invariants(file, type, context.invariants);
      if (!context.operation.name.empty()) add_conditions(type, context.operation);
    }
  }

  Metamodel& metamodel_;
  Diagnostics& diagnostics_;
  Associations associations_;
  std::deque<LoadedFile> files_;
};

}  // namespace

bool load_use(Metamodel& metamodel, const std::vector<std::string>& paths, Diagnostics& diagnostics) {
  try {
    UseLoader(metamodel, diagnostics).load(paths);
    return true;
  } catch (const ReadError& error) {
    diagnostics.error(error.span, error.message);
  } catch (const LoadAbandoned&) {
  }
  return false;
}

}  // namespace lazuli::model
