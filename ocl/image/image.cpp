// An image is numbers and counted texts, with spaces between. One set of `transfer` functions says what is in
// it, for writing and for reading.

#include "ocl/image/image.h"

#include <algorithm>
#include <charconv>
#include <type_traits>

namespace lazuli::ocl {
namespace {

template <typename Value>
concept Scalar = std::is_integral_v<Value> || std::is_enum_v<Value>;

class Writer {
 public:
  static constexpr bool reads = false;

  void scalar(Scalar auto& value) { image += std::to_string(static_cast<std::int64_t>(value)) + " "; }
  void text(std::string& value) { image += std::to_string(value.size()) + " " + value + "\n"; }

  std::string image;
  std::vector<SourcePtr> files = {nullptr};
};

class Reader {
 public:
  static constexpr bool reads = true;

  template <Scalar Value>
  void scalar(Value& value) {
    std::int64_t number = 0;
    const char* end = std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr;
    rest.remove_prefix(end + 1 - rest.data());
    value = static_cast<Value>(number);
  }
  void text(std::string& value) {
    std::size_t size = 0;
    scalar(size);
    value = rest.substr(0, size);
    rest.remove_prefix(size + 1);
  }

  std::string_view rest;
  const std::function<SourcePtr(const std::string&)>& file_named;
  std::vector<SourcePtr> files = {nullptr};
};

template <typename Stream>
class Transfer {
 public:
  explicit Transfer(Stream& stream) : stream_(stream) {}

  void operator()(auto&... values) { (transfer(values), ...); }

 private:
  void transfer(Scalar auto& value) { stream_.scalar(value); }
  void transfer(std::string& value) { stream_.text(value); }

  template <typename Value>
  void transfer(std::vector<Value>& values) {
    std::size_t size = values.size();
    transfer(size);
    values.resize(size);
    for (Value& value : values) transfer(value);
  }

  void transfer(std::optional<int>& value) {
    int number = value.value_or(-1);
    transfer(number);
    if (number >= 0) value = number;
  }

  // A file's name follows the first use of its number.
  void transfer(Span& span) {
    std::vector<SourcePtr>& files = stream_.files;
    auto number = static_cast<std::size_t>(std::ranges::find(files, span.file) - files.begin());
    (*this)(number, span.begin, span.end);
    if (number == files.size()) {
      std::string name = Stream::reads ? "" : span.file->name();
      transfer(name);
      if constexpr (Stream::reads) span.file = stream_.file_named(name);
      files.push_back(span.file);
    }
    span.file = files[number];
  }

  void transfer(Expression& expression) {
    Expression::Index size = expression.size();
    transfer(size);
    std::vector<Expression::Index> arguments;
    for (Expression::Index node = 0; node < size; ++node) {
      SymbolId symbol = Stream::reads ? no_symbol : expression.symbol(node);
      transfer(symbol);
      if (symbol >= first_operator) {
        if (!Stream::reads)
          arguments.assign(expression.arguments(node).begin(), expression.arguments(node).end());
        transfer(arguments);
        if (Stream::reads) expression.add_application(symbol, arguments);
        continue;
      }
      std::string text = Stream::reads ? "" : expression.text(node);
      SortId sort = Stream::reads ? no_sort : expression.variable_sort(node);
      (*this)(text, sort);
      if (!Stream::reads) continue;
      symbol == variable_symbol ? expression.add_variable(std::move(text), sort)
                                : expression.add_literal(symbol, std::move(text));
    }
  }

  // Binding every member by position makes a new one an error here, and not a silent loss.
  void transfer(Attributes& attributes) {
    auto& [associative, commutative, idempotent, iterated, left_identity, right_identity, identity, memo,
           strategy, frozen, precedence, gather, format, builtin, tested_sort] = attributes;
    (*this)(associative, commutative, idempotent, iterated, left_identity, right_identity, identity, memo,
            strategy, frozen, precedence, gather, format, builtin, tested_sort);
  }
  void transfer(Declaration& declaration) {
    auto& [domain, range, constructor, metadata, span] = declaration;
    (*this)(domain, range, constructor, metadata, span);
  }
  void transfer(Symbol& symbol) { (*this)(symbol.name, symbol.declarations, symbol.attributes); }
  void transfer(Condition& condition) {
    auto& [form, left, right, sort] = condition;
    (*this)(form, left, right, sort);
  }
  void transfer(Statement& statement) {
    auto& [left, right, sort, conditions, label, metadata, otherwise, executable, span] = statement;
    (*this)(left, right, sort, conditions, label, metadata, otherwise, executable, span);
  }
  void transfer(DataSyntax& data) {
    auto& [yes, no, successor, minus, division, zero, positive, negative, finite_float, any_float, character,
           string, quoted_id, handle] = data;
    (*this)(yes, no, successor, minus, division, zero, positive, negative, finite_float, any_float, character,
            string, quoted_id, handle);
  }
  void transfer(SubsortDeclaration& subsort) { (*this)(subsort.lower, subsort.upper); }

  Stream& stream_;
};

struct Contents {
  std::string name;
  Block sorts;
  DataSyntax data;
  std::vector<Symbol> symbols;
  std::vector<Statement> statements;

  template <typename Stream>
  void transfer(Stream& stream) {
    Transfer<Stream>{stream}(name, sorts.sorts, sorts.subsorts, data, symbols, statements);
  }
};

}  // namespace

std::string write_image(const Module& module, const Blocks& blocks) {
  Contents contents{.name = module.name, .data = module.signature.data()};
  for (const auto& block : blocks) {
    std::ranges::copy(block->sorts, std::back_inserter(contents.sorts.sorts));
    std::ranges::copy(block->subsorts, std::back_inserter(contents.sorts.subsorts));
  }
  for (SymbolId symbol = first_operator; symbol < module.signature.symbol_count(); ++symbol)
    contents.symbols.push_back(module.signature.symbol(symbol));
  for (const auto& statement : module.statements) contents.statements.push_back(*statement);
  Writer writer;
  contents.transfer(writer);
  return writer.image;
}

Module read_image(std::string_view image,
                  const std::function<SourcePtr(const std::string& name)>& file_named) {
  Reader reader{image, file_named};
  Contents contents;
  contents.transfer(reader);
  Module module{contents.name,
                Signature(sort_order_of({std::make_shared<Block>(std::move(contents.sorts))}))};
  module.signature.data() = contents.data;
  for (Symbol& symbol : contents.symbols) {
    for (Declaration& declaration : symbol.declarations)
      module.signature.declare(symbol.name, std::move(declaration), symbol.attributes);
  }
  for (Statement& statement : contents.statements)
    module.statements.push_back(std::make_shared<const Statement>(std::move(statement)));
  return module;
}

}  // namespace lazuli::ocl
