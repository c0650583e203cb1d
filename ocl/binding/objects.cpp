#include "ocl/binding/objects.h"

#include "engine/syntax/printer.h"

namespace lazuli::ocl {

Subject subject_of(const model::Model& model, model::ObjectId id) {
  return {name_of(model, id), model.objects.class_of(id).name, model.document_of(id).path,
          model.objects.object(id).line};
}

std::optional<Subject> subject_of(const Binding& binding, Evaluation& evaluation, Term term) {
  if (term.is_handle()) return subject_of(binding.model, static_cast<model::ObjectId>(term.handle_value()));
  Store& store = evaluation.rewriter().store();
  const SortOrder& sorts = store.signature().sorts();
  const std::optional<SortId> object_sort = sorts.find("Object");
  if (!object_sort || !sorts.is_subsort(store.sort_of(term), *object_sort)) return std::nullopt;
  const Root object(store, term);
  const auto ask = [&](std::string_view name) {
    return evaluation.rewriter().reduce(store.apply(binding.builder().symbol(name, 1), {object.get()}));
  };
  Subject subject = {.name = Printer(store.signature()).to_string(store, term)};
  const Term class_name = ask("classOf");
  if (class_name.symbol() != string_symbol) {
    type_error({}, "no equation gives `classOf(" + subject.name + ")`, the name of that object's class");
  }
  subject.class_name = store.text_of(class_name);
  const Term name = ask("nameOf");
  if (name.symbol() == binding.builder().symbol("text", 2) &&
      store.text_of(name.argument(0)) != subject.class_name) {
    subject.name = store.text_of(name.argument(0));
  }
  return subject;
}

bool for_each_element(const Builder& builder, Evaluation& evaluation, Term stream,
                      const std::function<bool(Term)>& visit) {
  Rewriter& rewriter = evaluation.rewriter();
  const SymbolId cell_symbol = builder.symbol("_::_", 2);
  Root rest(rewriter.store(), stream);
  while (true) {
    const Term cell = rewriter.reduce(rest.get());
    if (cell.symbol() != cell_symbol) return cell.symbol() == builder.symbol("end", 0);
    rest.set(cell.argument(1));
    if (!visit(rewriter.reduce(cell.argument(0)))) return true;
  }
}

}  // namespace lazuli::ocl
