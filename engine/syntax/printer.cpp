#include "engine/syntax/printer.h"

#include "engine/store/integers.h"
#include "engine/store/long_arithmetic.h"
#include "engine/syntax/literals.h"
#include "engine/syntax/term_writer.h"
#include "engine/syntax/written_size.h"

namespace lazuli {
namespace {

std::string variable_text(const Signature& signature, const VariableSorts& declared, std::string_view name,
                          SortId sort) {
  const auto found = declared.find(name);
  if (found != declared.end() && found->second == sort) return std::string(name);
  return std::string(name) + ":" + signature.sorts().name(sort);
}

std::string handle_text(const std::string& number) { return "<handle " + number + ">"; }

class StoredTree {
 public:
  StoredTree(Store& store, const VariableSorts& declared) : store_(store), declared_(declared) {}

  static SymbolId symbol(std::uint64_t node) { return Term::from_bits(node).symbol(); }
  static int sign(std::uint64_t node) { return sign_of(Term::from_bits(node)); }
  static bool is_counted(std::uint64_t node) { return Term::from_bits(node).argument(1) != Term::small(1); }
  SortId sort(std::uint64_t node) const { return store_.sort_of(Term::from_bits(node)); }

  std::string literal(std::uint64_t node) const {
    const Term term = Term::from_bits(node);
    switch (term.symbol()) {
      case integer_symbol:
        return term.is_small() ? std::to_string(term.small_value()) : digits_of(store_.watchdog(), term);
      case float_symbol: return write_float(store_.float_of(term));
      case string_symbol: return write_string(store_.text_of(term));
      case quoted_id_symbol: return "'" + std::string(store_.text_of(term));
      case handle_symbol: return handle_text(std::to_string(term.handle_value()));
      default:
        return variable_text(store_.signature(), declared_, store_.text_of(term), store_.sort_of(term));
    }
  }

  std::uint32_t open(std::uint64_t node) {
    if (!is_rope(node)) return Term::from_bits(node).node()->width();
    const std::size_t before = leaves_.size();
    store_.arguments_of(Term::from_bits(node), leaves_);
    return static_cast<std::uint32_t>(leaves_.size() - before);
  }
  std::uint64_t argument(std::uint64_t node, std::uint32_t index, std::uint32_t count) const {
    if (is_rope(node)) return leaves_[leaves_.size() - count + index].bits();
    return Term::from_bits(node).argument(static_cast<int>(index)).bits();
  }
  void close(std::uint64_t node, std::uint32_t count) {
    if (is_rope(node)) leaves_.resize(leaves_.size() - count);
  }

 private:
  static bool is_rope(std::uint64_t node) { return Term::from_bits(node).node()->shape == Shape::Rope; }

  Store& store_;
  const VariableSorts& declared_;
  std::vector<Term> leaves_;  // Of the ropes that are open.
};

class ExpressionTree {
 public:
  ExpressionTree(const Signature& signature, const Expression& expression, const VariableSorts& declared)
      : signature_(signature), expression_(expression), declared_(declared) {}

  SymbolId symbol(std::uint64_t node) const { return expression_.symbol(node); }
  int sign(std::uint64_t node) const {
    const std::string& text = expression_.text(node);
    return text == "0" ? 0 : text.starts_with('-') ? -1 : 1;
  }
  bool is_counted(std::uint64_t node) const {
    return open(node) == 2 && expression_.text(argument(node, 1, 2)) != "1";
  }
  SortId sort(std::uint64_t node) {
    if (sorts_.empty()) sorts_ = signature_.sorts_of_nodes(expression_);
    return sorts_[node];
  }

  std::string literal(std::uint64_t node) const {
    const std::string& text = expression_.text(node);
    switch (symbol(node)) {
      case integer_symbol: return text;
      case float_symbol: return write_float(read_float(text));
      case string_symbol: return write_string(text);
      case quoted_id_symbol: return "'" + text;
      case handle_symbol: return handle_text(text);
      default: return variable_text(signature_, declared_, text, expression_.variable_sort(node));
    }
  }

  std::uint32_t open(std::uint64_t node) const { return expression_.arguments(node).size(); }
  std::uint64_t argument(std::uint64_t node, std::uint32_t index, std::uint32_t /*count*/) const {
    return expression_.arguments(node)[index];
  }
  void close(std::uint64_t /*node*/, std::uint32_t /*count*/) const {}

 private:
  const Signature& signature_;
  const Expression& expression_;
  const VariableSorts& declared_;
  std::vector<SortId> sorts_;
};

std::string attributes_text(const Statement& statement) {
  std::string text;
  if (!statement.executable) text += " nonexec";
  if (statement.otherwise) text += " owise";
  if (!statement.metadata.empty()) text += " metadata " + write_string(statement.metadata);
  return text.empty() ? "" : " [" + text.substr(1) + "]";
}

}  // namespace

class Printer::Implementation {
 public:
  Implementation(const Signature& signature, PrintOptions options, VariableSorts declared)
      : signature_(signature),
        options_(options),
        declared_(std::move(declared)),
        layouts_(signature, options) {}

  std::string write(std::ostream* out, Store& store, Term term) {
    StoredTree tree(store, declared_);
    TextBuffer buffer(out, &store.watchdog());
    buffer.when_long([&] { check_written_size(store, term); });
    TermWriter(signature_, layouts_, options_, tree, buffer).write(term.bits());
    return buffer.finish();
  }

  std::string write(const Expression& expression) {
    if (expression.empty()) return "";
    ExpressionTree tree(signature_, expression, declared_);
    TextBuffer buffer(nullptr, nullptr);
    TermWriter(signature_, layouts_, options_, tree, buffer).write(expression.root());
    return buffer.finish();
  }

  std::string write_clause(const Expression& left, const char* relation, const Expression& right,
                           SortId sort) {
    return write(left) + (sort == no_sort ? relation + write(right) : " : " + signature_.sorts().name(sort));
  }

 private:
  const Signature& signature_;
  PrintOptions options_;
  VariableSorts declared_;
  Layouts layouts_;
};

Printer::Printer(const Signature& signature, PrintOptions options, VariableSorts declared)
    : implementation_(std::make_unique<Implementation>(signature, options, std::move(declared))) {}

Printer::~Printer() = default;

void Printer::print(std::ostream& out, Store& store, Term term) { implementation_->write(&out, store, term); }

std::string Printer::to_string(Store& store, Term term) {
  return implementation_->write(nullptr, store, term);
}

std::string Printer::to_string(const Expression& expression) { return implementation_->write(expression); }

std::string Printer::to_string(const Statement& statement) {
  std::string text =
      std::string(statement.conditions.empty() ? "" : "c") + (statement.is_membership() ? "mb " : "eq ");
  if (!statement.label.empty()) text += "[" + statement.label + "] : ";
  text += implementation_->write_clause(statement.left, " = ", statement.right, statement.sort);
  const char* joint = " if ";
  for (const Condition& condition : statement.conditions) {
    const char* relation = condition.form == Condition::Form::Match ? " := " : " = ";
    text += std::exchange(joint, " /\\ ") +
            implementation_->write_clause(condition.left, relation, condition.right, condition.sort);
  }
  return text + attributes_text(statement) + " .";
}

}  // namespace lazuli
