#include "slabwise/expression/expression.h"

#include <limits>
#include <utility>

#include "expression/diagnostics.h"
#include "expression/graph.h"
#include "expression/printer.h"
#include "slabwise/errors.h"

namespace slabwise {

using namespace expression;

namespace {

Expression combine(Op op, const Expression& left, const Expression& right) {
  Graph graph;
  const Id a = graph.insert(left);
  const Id b = graph.insert(right);
  return graph.expression(graph.apply(op, a, b));
}

}  // namespace

Expression::Expression(double value) {
  Graph graph;
  *this = graph.expression(graph.constant(value));
}

Expression::Expression(Variable variable) {
  Graph graph;
  *this = graph.expression(graph.variable(variable));
}

Expression::Expression(std::shared_ptr<const Tree> tree) : tree_(std::move(tree)) {}

double Expression::operator()(const Point& point, double time) const {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  thread_local std::vector<double> values;
  values.resize(tree_->nodes.size());
  compute_all(tree_->nodes, {point[0], point[1], point[2], time, unknown, unknown}, values.data());
  return values.back();
}

Expression Expression::substitute(Variable variable, const Expression& replacement) const {
  if (!depends_on(variable))
    return *this;
  Graph graph;
  const Id replaced = graph.insert(replacement);
  std::vector<Id> ids;
  for (const Node& node : tree_->nodes) {
    const bool matches = node.op == Op::variable && node.variable == variable;
    ids.push_back(matches ? replaced : graph.copy(node, ids));
  }
  return graph.expression(ids.back());
}

bool Expression::depends_on(Variable variable) const {
  return (tree_->nodes.back().variables & bit(variable)) != 0;
}

bool Expression::depends_on_space() const {
  return has_space(tree_->nodes.back().variables);
}

std::optional<double> Expression::constant() const {
  const Node& root = tree_->nodes.back();
  return root.op == Op::constant ? std::optional(root.value) : std::nullopt;
}

bool Expression::is_zero() const {
  return constant() == 0.0;
}

std::string Expression::text() const {
  return tree_->source ? tree_->source->standalone_text : print(tree_->nodes);
}

void Expression::forbid(Variable variable, const std::string& reason) const {
  if (const std::optional<Source>& source = tree_->source) {
    if (const auto offset = source->first_use[static_cast<int>(variable)])
      throw error_at(source->text, *offset, reason);
  } else if (depends_on(variable)) {
    throw InputError(reason);
  }
}

Expression operator+(const Expression& left, const Expression& right) {
  return combine(Op::add, left, right);
}

Expression operator-(const Expression& left, const Expression& right) {
  return combine(Op::subtract, left, right);
}

Expression operator*(const Expression& left, const Expression& right) {
  return combine(Op::multiply, left, right);
}

Expression operator/(const Expression& left, const Expression& right) {
  return combine(Op::divide, left, right);
}

Expression operator-(const Expression& operand) {
  return Expression(0.0) - operand;
}

}  // namespace slabwise
