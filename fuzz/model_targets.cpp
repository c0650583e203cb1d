#include <sstream>

#include "engine/source/read_source.h"
#include "fuzz/sandbox.h"
#include "fuzz/targets.h"
#include "ocl/check/check_model.h"
#include "ocl/evaluate/notation.h"
#include "ocl/model/use/load_use.h"
#include "ocl/model/use/script.h"
#include "ocl/session/session.h"
#include "ocl/syntax/parser.h"

namespace lazuli::fuzz {
namespace {

void check_files(const std::vector<std::string>& files) {
  Diagnostics diagnostics;
  try {
    if (const auto session =
            ocl::Session::load({.files = files, .evaluation = brief_evaluation()}, diagnostics)) {
      const ocl::Report report = ocl::check_model(session->binding(), {brief_evaluation()}, diagnostics);
      std::ostringstream text;
      ocl::write_text(report, text, false);
      ocl::write_json(report, text);
      for (const Diagnostic& error : session->document_errors()) diagnostics.add(error);
      for (const Diagnostic& error : session->metamodel_errors()) diagnostics.add(error);
    }
  } catch (const LimitReached& limit) {
    diagnostics.error({}, limit.what());
  }
  discard(diagnostics);
}

// Returns the paths of one file, or of two if the input has a form feed.
std::vector<std::string> write_parts(const Sandbox& sandbox, std::string_view input, const std::string& first,
                                     const std::string& second) {
  const std::size_t feed = input.find('\f');
  std::vector files = {sandbox.write(first, input.substr(0, feed))};
  if (feed != std::string_view::npos) files.push_back(sandbox.write(second, input.substr(feed + 1)));
  return files;
}

std::unique_ptr<ocl::Session> load_school_and_garden() {
  const Sandbox sandbox;
  ocl::SessionOptions options;
  for (const char* name : {"school.use", "school.soil", "garden.ecore", "garden.xmi", "shed.xmi"})
    options.files.push_back(sandbox.file(name));
  Diagnostics diagnostics;
  std::unique_ptr<ocl::Session> session = ocl::Session::load(options, diagnostics);
  if (!session) throw std::runtime_error(diagnostics.take().back().message);
  return session;
}

void read_expression(const SourcePtr& source, Diagnostics& diagnostics) {
  static const std::unique_ptr<ocl::Session> session = load_school_and_garden();
  const ocl::SyntaxPtr expression = ocl::parse_expression(ocl::whole(source), ocl::Dialect::Ocl24);
  ocl::Program program = session->compiler().program();
  const ocl::BoundQuery bound = session->compile(program, *expression, std::nullopt, diagnostics);
  if (!goes_further(source->text())) return;
  RewriterOptions options = brief_evaluation();
  options.warm_up = options.limits.max_rewrites;
  ocl::Evaluation evaluation(session->compiler(), program, options);
  ocl::JsonSink sink(1 << 16);
  evaluation.read(bound.query, session->run(evaluation, bound), sink, 10);
}

void read_document(const SourcePtr& source, Diagnostics& diagnostics) {
  if (ocl::parse_document(source, ocl::Dialect::Ocl24, diagnostics).contexts.empty() ||
      !goes_further(source->text()))
    return;
  const Sandbox sandbox;
  check_files({sandbox.file("company.use"), sandbox.file("staff.soil"), sandbox.file("garden.ecore"),
               sandbox.write("input.ocl", source->text())});
}

bool is_script(std::string_view input, Diagnostics& diagnostics) {
  const SourcePtr source = decode_source("input.soil", std::string(input), diagnostics);
  if (!source) return false;
  try {
    model::ScriptReader reader(source, diagnostics);
    while (reader.next()) continue;
    return true;
  } catch (const model::ReadError&) {
    return false;
  }
}

}  // namespace

void read_ocl(std::string_view input) {
  Diagnostics diagnostics;
  try {
    if (const SourcePtr source = decode_source("input", std::string(input), diagnostics)) {
      const bool is_document = source->text().find("context") != std::string_view::npos;
      (is_document ? read_document : read_expression)(source, diagnostics);
    }
  } catch (const ocl::Refusal& refusal) {
    diagnostics.add(refusal.diagnostic());
  } catch (const LimitReached& limit) {
    diagnostics.error({}, limit.what());
  }
  discard(diagnostics);
}

void read_use(std::string_view input) {
  const Sandbox sandbox;
  const std::vector files = write_parts(sandbox, input, "input.use", "input.soil");
  model::Metamodel metamodel;
  Diagnostics diagnostics;
  if (model::load_use(metamodel, {files[0]}, diagnostics) && goes_further(input)) check_files(files);
  discard(diagnostics);
}

void read_soil(std::string_view input) {
  Diagnostics diagnostics;
  if (is_script(input, diagnostics) && goes_further(input)) {
    const Sandbox sandbox;
    std::vector files = {sandbox.write("input.soil", input)};
    if (!input.starts_with("open")) files.push_back(sandbox.file("school.use"));
    check_files(files);
  }
  discard(diagnostics);
}

void read_xmi(std::string_view input) {
  const Sandbox sandbox;
  std::vector metamodels = {sandbox.file("garden.ecore"), sandbox.file("machine.ecore")};
  std::vector<std::string> objects;
  if (input.find("EPackage") == std::string_view::npos) {
    // The input takes the place of a file that shed.xmi refers to.
    objects = {sandbox.write("garden.xmi", input), sandbox.file("shed.xmi")};
  } else {
    const std::vector files = write_parts(sandbox, input, "input.ecore", "input.xmi");
    metamodels = {files[0]};
    objects.assign(files.begin() + 1, files.end());
  }
  model::Model model;
  Diagnostics diagnostics;
  if (model::load_emf(model, metamodels, objects, diagnostics, {}) && goes_further(input)) {
    objects.insert(objects.end(), metamodels.begin(), metamodels.end());
    check_files(objects);
  }
  discard(diagnostics);
}

}  // namespace lazuli::fuzz
