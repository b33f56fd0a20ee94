#include <set>

#include "input/binding.h"
#include "input/syntax.h"
#include "support/decode.h"
#include "support/text.h"

namespace slabwise {
namespace {

void check_coordinates(const Expression& expression, int dimension) {
  const std::string where = " does not exist in " + std::to_string(dimension) + "D";
  if (dimension == 1)
    expression.forbid(Variable::y, "y" + where);
  if (dimension == 1 || dimension == 2)
    expression.forbid(Variable::z, "z" + where);
}

void check_function(const Expression& expression, Role role, int dimension) {
  check_coordinates(expression, dimension);
  if (role == Role::coefficient)
    expression.forbid(Variable::t, "a coefficient cannot depend on the time t");
  for (const Variable variable : {Variable::h, Variable::c})
    expression.forbid(variable, "the variables h and c exist in the least-squares weights only");
}

std::vector<std::string> read_labels(const std::string& text) {
  std::vector<std::string> names;
  for (const std::string& name : split(text, ','))
    names.push_back(unquote(name));
  return names;
}

std::string labels_text(std::vector<std::string> names) {
  for (std::string& name : names)
    name = quote(name, ",;:?");
  return join(names);
}

void check_labels(const std::vector<std::string>& names, std::set<std::string>& seen) {
  for (const std::string& name : names) {
    if (name.empty())
      throw InputError("a label is missing before a comma or colon");
    if (!seen.insert(name).second)
      throw InputError("the label " + cite(name) + " occurs twice" +
                       (name == "rest" ? "; a value without a label counts as 'rest'" : ""));
  }
}

/// The colon that ends the labels. One that follows a question mark is that of `c ? a : b`.
std::size_t end_of_labels(const std::string& part) {
  const std::size_t at = find_unquoted(part, ":?");
  return at != std::string::npos && part[at] == ':' ? at : std::string::npos;
}

LabelledValue read_part(const std::string& part, const Scope& scope) {
  const std::size_t colon = end_of_labels(part);
  const std::string value = colon == std::string::npos ? part : trim(part.substr(colon + 1));
  if (end_of_labels(value) != std::string::npos)
    throw InputError(cite(part) + " has two colons; put semicolons between the parts of a list, " +
                     "as in 'left: 1; right: 2', and quotes around a label with a colon");
  if (value.empty())
    throw InputError(cite(part) + " has no value after the colon");
  LabelledValue result{
      colon == std::string::npos ? read_labels("rest") : read_labels(part.substr(0, colon)), 0.0,
      false};
  result.from_exact_solution = plain_name(value) == "exact" && scope.constants.count(value) == 0;
  if (!result.from_exact_solution)
    result.value = parse_expression(value, scope.constants);
  return result;
}

std::string labelled_text(const LabelledValues& values) {
  std::vector<std::string> parts;
  for (const LabelledValue& part : values) {
    const bool bare = values.size() == 1 && part.labels == std::vector<std::string>{"rest"};
    parts.push_back((bare ? "" : labels_text(part.labels) + ": ") +
                    (part.from_exact_solution ? "exact" : part.value.text()));
  }
  return join(parts, "; ");
}

void check_labelled(const LabelledValues& values, Role role, bool has_exact, int dimension) {
  std::set<std::string> seen;
  for (const LabelledValue& part : values) {
    if (part.labels.empty())
      throw InputError("a value has no label; 'rest' stands for all");
    check_labels(part.labels, seen);
    if (!part.from_exact_solution)
      check_function(part.value, role, dimension);
    else if (role == Role::coefficient)
      throw InputError("a coefficient cannot be 'exact'; only data follow from the solution");
    else if (!has_exact)
      throw InputError("'exact' needs Problem/Exact solution");
  }
}

}  // namespace

Binding formula(std::optional<Expression>& member) {
  return {"expression",
          [&member](const std::string& text, const Scope& scope) {
            member = parse_expression(decode_text(text), scope.constants);
          },
          [&member] { return member ? member->text() : ""; },
          [&member](int dimension) {
            if (member)
              check_function(*member, Role::data, dimension);
          }};
}

Binding weight(Expression& member) {
  const auto read = [&member](const std::string& text, const Scope& scope) {
    Names names = scope.constants;
    names["h"] = Expression(Variable::h);
    names["c"] = Expression(Variable::c);
    member = parse_expression(decode_text(text), names);
  };
  const auto check = [&member](int dimension) {
    check_coordinates(member, dimension);
    member.forbid(Variable::t, "a weight cannot depend on the time t");
  };
  return {"expression without t", read, [&member] { return member.text(); }, check};
}

Binding labelled(LabelledValues& member, Role role, const std::optional<Expression>& exact) {
  const auto read = [&member](const std::string& text, const Scope& scope) {
    member.clear();
    for (const std::string& part : split(decode_text(text), ';'))
      if (!part.empty())
        member.push_back(read_part(part, scope));
    if (member.empty())
      throw InputError(cite(text) + " holds no value");
  };
  return {role == Role::data ? "labelled values" : "labelled values without t", read,
          [&member] { return labelled_text(member); },
          [&member, role, &exact](int dimension) {
            check_labelled(member, role, exact.has_value(), dimension);
          }};
}

Binding labels(std::vector<std::string>& member) {
  const auto read = [&member](const std::string& text, const Scope&) {
    if (find_unquoted(text, ":") != std::string::npos)
      throw InputError("this entry takes labels alone, as in 'left, right', and no values");
    member.clear();
    for (const std::string& part : split(decode_text(text), ';'))
      for (const std::string& name : read_labels(part))
        if (!name.empty())
          member.push_back(name);
  };
  const auto check = [&member](int) {
    std::set<std::string> seen;
    check_labels(member, seen);
  };
  return {"labels", read, [&member] { return labels_text(member); }, check};
}

}  // namespace slabwise
