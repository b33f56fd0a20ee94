#include "expression/reader.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "expression/diagnostics.h"
#include "expression/printer.h"
#include "support/suggest.h"

namespace slabwise::expression {
namespace {

constexpr std::size_t longest_text = 64 * 1024;
constexpr int deepest_nesting = 200;
constexpr const char* comma_advice = "a decimal comma is not allowed: write a decimal point";

/// Any character that has no meaning becomes one that the grammar does not know.
char plain_character(const std::string& character) {
  static const std::map<std::string, char> typographic = {
      {"\u2212", '-'}, {"\u2010", '-'}, {"\u2011", '-'}, {"\u2013", '-'},
      {"\u00A0", ' '}, {"\u2009", ' '}, {"\u202F", ' '}};
  if (character.size() == 1 && static_cast<unsigned char>(character[0]) < 0x80)
    return character[0];
  const auto entry = typographic.find(character);
  return entry == typographic.end() ? '$' : entry->second;
}

bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

bool starts_operand(char character) {
  return std::isalnum(character) != 0 || character == '_' || character == '(';
}

std::string quoted(std::string_view name) {
  constexpr std::size_t longest = 60;
  return "'" + std::string(name.substr(0, longest)) + (name.size() > longest ? "...'" : "'");
}

}  // namespace

Reader::Reader(const std::string& text, const Names& names) : names_(names) {
  if (text.size() > longest_text)
    throw InputError("the expression has " + std::to_string(text.size()) +
                     " bytes: the limit is 64 kB");
  source_.text = text;
  for (std::size_t at = 0; at < text.size();) {
    const std::string character = character_at(text, at);
    plain_ += plain_character(character);
    offsets_.push_back(at);
    at += character.size();
  }
  offsets_.push_back(text.size());
  if (plain_.find_first_not_of(" \t\r\n") == std::string::npos)
    throw InputError("the expression is empty");
}

void Reader::push_number(std::string_view token) {
  std::string digits(token);
  if (const std::size_t exponent = digits.find_first_of("dD"); exponent != std::string::npos)
    digits[exponent] = 'e';
  double value = 0.0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
    fail(token.data(), "this number is outside the range of double precision");
  operands_.push_back(graph_.constant(value));
}

void Reader::push_name(std::string_view token) {
  const std::string name(token);
  const Expression* meaning = find(name);
  if (meaning == nullptr)
    fail_for_name(token, false);
  if (inserted_.count(name) == 0)
    inserted_[name] = graph_.insert(*meaning);
  operands_.push_back(inserted_[name]);

  const std::size_t start = offset(token.data());
  for (int k = 0; k < variable_count; ++k)
    if (!source_.first_use[k] && meaning->depends_on(static_cast<Variable>(k)))
      source_.first_use[k] = start;
  if (names_.count(name) != 0 && meaning->constant()) {
    source_.standalone_text += source_.text.substr(copied_, start - copied_);
    source_.standalone_text += print(*meaning->constant());
    copied_ = start + token.size();
  }
}

void Reader::negate() {
  operands_.back() = graph_.negate(operands_.back());
}

void Reader::combine(Infix infix) {
  const Id right = pop();
  operands_.back() = apply_infix(graph_, infix, operands_.back(), right);
}

void Reader::begin_list() {
  list_starts_.push_back(operands_.size());
}

void Reader::end_conditional() {
  const std::vector<Id> parts = pop_list();
  Id result = parts.back();
  for (std::size_t k = parts.size() - 1; k > 0; k -= 2)
    result = graph_.select(parts[k - 2], parts[k - 1], result);
  operands_.push_back(result);
}

void Reader::begin_call(std::string_view name) {
  if (!argument_count(std::string(name)))
    fail_for_name(name, true);
  calls_.push_back(name);
  begin_list();
}

void Reader::end_call(const char* place) {
  const std::string name(calls_.back());
  const std::vector<Id> arguments = pop_list();
  const int expected = *argument_count(name);
  const int given = static_cast<int>(arguments.size());
  if (expected != any_count && given != expected) {
    const std::string reason = quoted(name) + " takes " + std::to_string(expected) +
                               (expected == 1 ? " argument, not " : " arguments, not ") +
                               std::to_string(given);
    for (const char* at = calls_.back().data(); given > expected && at < place; ++at)
      if (is_decimal_comma(at))
        fail(at, reason + "; " + comma_advice);
    fail(calls_.back().data(), reason);
  }
  calls_.pop_back();
  operands_.push_back(apply_function(graph_, name, arguments));
}

void Reader::descend(const char* place) {
  if (++depth_ > deepest_nesting)
    fail(place, "the expression is nested too deeply: the limit is " +
                    std::to_string(deepest_nesting) + " levels");
}

void Reader::fail_for_operand(const char* place) const {
  fail(place, unexpected(place) + ": expected a number, a name or '('");
}

void Reader::fail_after_operand(const char* place, const std::string& expected) const {
  if (is_decimal_comma(place))
    fail(place, comma_advice);
  if (starts_operand(*place))
    fail(place, "an operator is missing here: write '*' for a product");
  if (*place == '=')
    fail(place, "unexpected '=': write '==' for a comparison");
  fail(place, unexpected(place) + ": expected " + expected);
}

Expression Reader::result() {
  source_.standalone_text += source_.text.substr(copied_);
  return Expression(std::make_shared<Expression::Tree>(
      Expression::Tree{graph_.extract(pop()), std::move(source_)}));
}

Id Reader::pop() {
  const Id top = operands_.back();
  operands_.pop_back();
  return top;
}

std::vector<Id> Reader::pop_list() {
  std::vector<Id> list(operands_.begin() + list_starts_.back(), operands_.end());
  operands_.resize(list_starts_.back());
  list_starts_.pop_back();
  return list;
}

const Expression* Reader::find(const std::string& name) const {
  for (const Names* names : {&names_, &built_in_names()})
    if (const auto entry = names->find(name); entry != names->end())
      return &entry->second;
  return nullptr;
}

bool Reader::is_decimal_comma(const char* place) const {
  return *place == ',' && place > plain_.data() && is_digit(place[-1]) && is_digit(place[1]);
}

std::string Reader::unexpected(const char* place) const {
  if (offset(place) == source_.text.size())
    return "the expression ends too early";
  if (*place < ' ')
    return "unexpected control character";
  return "unexpected " + quoted(character_at(source_.text, offset(place)));
}

void Reader::fail_for_name(std::string_view token, bool is_call) const {
  const std::string name(token);
  if (name == "rand" || name == "rand_seed")
    fail(token.data(),
         quoted(name) + " is not supported: data must be a function of x, y, z and t");
  if (is_call && find(name) != nullptr)
    fail(token.data(), quoted(name) + " is not a function: write '*' for a product");
  if (!is_call && argument_count(name))
    fail(token.data(), quoted(name) + " is a function: put its argument in parentheses");

  std::vector<std::string> candidates;
  if (is_call)
    candidates = function_names();
  else
    for (const Names* names : {&names_, &built_in_names()})
      for (const auto& entry : *names)
        candidates.push_back(entry.first);
  std::reverse(candidates.begin(), candidates.end());  // "pi" before "Pi"
  const std::string closest = name == "e" && !is_call ? "_e" : closest_name(name, candidates);
  fail(token.data(), (is_call ? "unknown function " : "unknown name ") + quoted(name) +
                         (closest.empty() ? "" : "; did you mean " + quoted(closest) + "?"));
}

void Reader::fail(const char* place, const std::string& reason) const {
  throw error_at(source_.text, offset(place), reason);
}

}  // namespace slabwise::expression
