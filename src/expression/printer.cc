#include "expression/printer.h"

#include <algorithm>
#include <cmath>
#include <variant>

#include "slabwise/errors.h"
#include "support/text.h"

namespace slabwise::expression {
namespace {

constexpr std::size_t longest_printed_text = 1 << 20;

enum Precedence { conditional, comparison, sum, product, sign, power, atom };

/// A node, in parentheses unless it binds at least as tightly as `least`.
struct Operand {
  Id id;
  int least = conditional;
};
using Piece = std::variant<std::string, Operand>;

struct Layout {
  Precedence precedence;
  std::vector<Piece> pieces;
};

Layout call_layout(const Node& node) {
  const auto& table = named_operations();
  const auto entry = std::find_if(table.begin(), table.end(),
                                  [&](const NamedOp& named) { return named.op == node.op; });
  const std::string opening = std::string(entry->name) + "(";
  const Operand a{node.operands[0]}, b{node.operands[1]};
  if (arity(node.op) == 1)
    return {atom, {opening, a, ")"}};
  return {atom, {opening, a, ", ", b, ")"}};
}

Layout layout(const Nodes& nodes, const Node& node) {
  const Id a = node.operands[0], b = node.operands[1], c = node.operands[2];
  const auto infix = [&](const char* symbol, Precedence precedence) {
    // A long sum or product needs no parentheses if its long operand comes first.
    const Op right = nodes[b].op;
    const bool swap = (node.op == Op::add && (right == Op::add || right == Op::subtract)) ||
                      (node.op == Op::multiply && (right == Op::multiply || right == Op::divide));
    return Layout{
        precedence,
        {Operand{swap ? b : a, precedence}, symbol, Operand{swap ? a : b, precedence + 1}}};
  };
  switch (node.op) {
    case Op::constant:
      return {atom, {print(node.value)}};
    case Op::variable:
      return {atom, {variable_names[static_cast<int>(node.variable)]}};
    case Op::negate:
      return {sign, {"-", Operand{a, power}}};
    case Op::add:
      return infix(" + ", sum);
    case Op::subtract:
      return infix(" - ", sum);
    case Op::multiply:
      return infix("*", product);
    case Op::guarded_multiply:
      return {conditional,
              {Operand{a, sum}, " == 0 ? 0 : ", Operand{a, product}, "*", Operand{b, sign}}};
    case Op::divide:
      return infix("/", product);
    case Op::power:
      return {power, {Operand{a, atom}, "^", Operand{b, atom}}};
    case Op::less:
      return infix(" < ", comparison);
    case Op::less_equal:
      return infix(" <= ", comparison);
    case Op::equal:
      return infix(" == ", comparison);
    case Op::not_equal:
      return infix(" != ", comparison);
    case Op::select:
      return {conditional, {Operand{a, comparison}, " ? ", Operand{b}, " : ", Operand{c}}};
    default:
      return call_layout(node);
  }
}

}  // namespace

std::string print(double value) {
  if (std::isnan(value))
    return "(0/0)";
  if (std::isinf(value))
    return value > 0 ? "(1/0)" : "(-1/0)";
  return value < 0 ? "(" + exact_text(value) + ")" : exact_text(value);
}

std::string print(const Nodes& nodes) {
  if (nodes.size() == 1 && nodes[0].op == Op::constant && std::isfinite(nodes[0].value))
    return exact_text(nodes[0].value);

  std::string text;
  std::vector<Piece> pending = {Operand{static_cast<Id>(nodes.size()) - 1}};
  while (!pending.empty()) {
    const Piece piece = std::move(pending.back());
    pending.pop_back();
    if (const auto* operand = std::get_if<Operand>(&piece)) {
      const auto [precedence, pieces] = layout(nodes, nodes[operand->id]);
      if (precedence < operand->least) {
        text += '(';
        pending.emplace_back(")");
      }
      pending.insert(pending.end(), pieces.rbegin(), pieces.rend());
    } else {
      text += std::get<std::string>(piece);
    }
    if (text.size() > longest_printed_text)
      throw InputError("a derived expression is too long to write out: the limit is 1 MB");
  }
  return text;
}

}  // namespace slabwise::expression
