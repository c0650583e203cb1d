#pragma once

#include <functional>
#include <span>

#include "engine/signature/module.h"

namespace lazuli {

using NodeBuilder = std::function<Expression::Index(std::span<const Expression::Index> arguments)>;

// Builds an application that has more arguments than its operator's arity (a flattened associative one, or
// an `iter` one with its count) out of plain applications. The arguments are nodes of `expression`.
Expression::Index unfold_application(const Expression& expression, std::size_t arity,
                                     std::span<const Expression::Index> arguments, const NodeBuilder& build);

// The part of an expression that lies below one node.
Expression subexpression(const Expression& expression, Expression::Index root);

bool same_expression(const Expression& left, const Expression& right);

// A copy of the statement with other expressions and sorts.
Statement transform_statement(const Statement& statement,
                              const std::function<Expression(const Expression&)>& expression,
                              const std::function<SortId(SortId)>& sort);

}  // namespace lazuli
