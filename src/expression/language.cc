#include "expression/language.h"

#include <cmath>
#include <functional>
#include <map>
#include <numeric>

namespace slabwise::expression {
namespace {

Id truth(Graph& graph, Id a) {
  return graph[a].boolean ? a : graph.apply(Op::not_equal, a, Graph::zero);
}

/// deal.II rounds the operands of `if`, `|` and `&`; muParser's `?`, `||` and `&&` do not.
Id rounded(Graph& graph, Id a) {
  return graph[a].boolean ? a : graph.apply(Op::round, a);
}

using Arguments = std::vector<Id>;

Id fold(Graph& graph, Op op, const Arguments& arguments) {
  return std::accumulate(arguments.begin() + 1, arguments.end(), arguments[0],
                         [&](Id a, Id b) { return graph.apply(op, a, b); });
}

struct Function {
  int argument_count;
  std::function<Id(Graph&, const Arguments&)> build;
};

Function folding(Op op, int count) {
  return {count, [op](Graph& g, const Arguments& a) { return fold(g, op, a); }};
}

Function unary(Op op) {
  return {1, [op](Graph& g, const Arguments& a) { return g.apply(op, a[0]); }};
}

Function reciprocal(Op op) {
  return {1,
          [op](Graph& g, const Arguments& a) { return g.divide(Graph::one, g.apply(op, a[0])); }};
}

Id if_function(Graph& graph, const Arguments& a) {
  return graph.select(rounded(graph, a[0]), a[1], a[2]);
}

Id average(Graph& graph, const Arguments& a) {
  const Id sum = fold(graph, Op::add, a);
  return graph.divide(sum, graph.constant(static_cast<double>(a.size())));
}

Id round_half_up(Graph& graph, const Arguments& a) {
  return graph.apply(Op::floor, graph.add(a[0], graph.constant(0.5)));
}

const std::map<std::string, Function>& functions() {
  static const auto table = [] {
    std::map<std::string, Function> all;
    for (const auto& [name, op] : named_operations())
      all[std::string(name)] = arity(op) == 1 ? unary(op) : folding(op, 2);
    all["min"] = folding(Op::min, any_count);
    all["max"] = folding(Op::max, any_count);
    all["sum"] = folding(Op::add, any_count);
    all["avg"] = {any_count, average};
    all["cot"] = reciprocal(Op::tan);
    all["csc"] = reciprocal(Op::sin);
    all["sec"] = reciprocal(Op::cos);
    all["rint"] = {1, round_half_up};
    all["if"] = {3, if_function};
    return all;
  }();
  return table;
}

}  // namespace

Id apply_infix(Graph& graph, Infix infix, Id left, Id right) {
  if (infix == Infix::rounded_or || infix == Infix::rounded_and) {
    left = rounded(graph, left);
    right = rounded(graph, right);
  }
  if (infix <= Infix::rounded_and) {
    left = truth(graph, left);
    right = truth(graph, right);
  }
  // clang-format off
  switch (infix) {
    case Infix::logical_or:
    case Infix::rounded_or: return graph.apply(Op::max, left, right);
    case Infix::logical_and:
    case Infix::rounded_and:
    case Infix::times: return graph.multiply(left, right);
    case Infix::less: return graph.apply(Op::less, left, right);
    case Infix::less_equal: return graph.apply(Op::less_equal, left, right);
    case Infix::greater: return graph.apply(Op::less, right, left);
    case Infix::greater_equal: return graph.apply(Op::less_equal, right, left);
    case Infix::equal: return graph.apply(Op::equal, left, right);
    case Infix::not_equal: return graph.apply(Op::not_equal, left, right);
    case Infix::plus: return graph.add(left, right);
    case Infix::minus: return graph.subtract(left, right);
    case Infix::over: return graph.divide(left, right);
    case Infix::power: break;
  }
  // clang-format on
  return graph.apply(Op::power, left, right);
}

std::optional<int> argument_count(const std::string& function) {
  const auto entry = functions().find(function);
  return entry == functions().end() ? std::nullopt : std::optional(entry->second.argument_count);
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const auto& entry : functions())
    names.push_back(entry.first);
  return names;
}

Id apply_function(Graph& graph, const std::string& function, const std::vector<Id>& arguments) {
  return functions().at(function).build(graph, arguments);
}

const Names& built_in_names() {
  static const Names names = {{"x", Expression(Variable::x)},
                              {"y", Expression(Variable::y)},
                              {"z", Expression(Variable::z)},
                              {"t", Expression(Variable::t)},
                              {"pi", M_PI},
                              {"Pi", M_PI},
                              {"_pi", M_PI},
                              {"_e", M_E}};
  return names;
}

}  // namespace slabwise::expression
