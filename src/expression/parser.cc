#include <boost/spirit/home/x3.hpp>

#include "expression/reader.h"

namespace slabwise {
namespace expression::grammar {
namespace {

namespace x3 = boost::spirit::x3;

template <typename Context>
Reader& reader(const Context& context) {
  return x3::get<Reader>(context);
}

template <typename Context>
const char* place(const Context& context) {
  return x3::_where(context).begin();
}

template <typename Context>
std::string_view token(const Context& context) {
  return {x3::_attr(context).begin(), x3::_attr(context).size()};
}

const auto push_number = [](auto& c) { reader(c).push_number(token(c)); };
const auto push_name = [](auto& c) { reader(c).push_name(token(c)); };
const auto negate = [](auto& c) { reader(c).negate(); };
const auto begin_list = [](auto& c) { reader(c).begin_list(); };
const auto end_conditional = [](auto& c) { reader(c).end_conditional(); };
const auto begin_call = [](auto& c) { reader(c).begin_call(token(c)); };
const auto end_call = [](auto& c) { reader(c).end_call(place(c)); };
const auto descend = [](auto& c) { reader(c).descend(place(c)); };
const auto ascend = [](auto& c) { reader(c).ascend(); };
const auto no_operand = [](auto& c) { reader(c).fail_for_operand(place(c)); };

template <typename Parser>
auto expect(const Parser& parser, const char* description) {
  return parser | x3::eps[([=](auto& c) { reader(c).fail_after_operand(place(c), description); })];
}

/// Every cycle of the grammar passes through this, which bounds the recursion.
template <typename Parser>
auto nested(const Parser& parser) {
  return x3::eps[descend] >> parser >> x3::eps[ascend];
}

template <typename Parser>
auto infix(const char* symbol, Infix meaning, const Parser& right) {
  return x3::lit(symbol) >> right >> x3::eps[([=](auto& c) { reader(c).combine(meaning); })];
}

const x3::rule<class Conditional> conditional;
const x3::rule<class Conjunction> conjunction;
const x3::rule<class Disjunction> disjunction;
const x3::rule<class Comparison> comparison;
const x3::rule<class Sum> sum;
const x3::rule<class Product> product;
const x3::rule<class Factor> factor;
const x3::rule<class Operand> operand;

const auto digits = +x3::digit;
const auto mantissa = (digits >> -('.' >> *x3::digit)) | ('.' >> digits);
const auto exponent = x3::char_("eEdD") >> -x3::char_("+-") >> digits;
const auto number = x3::raw[x3::lexeme[mantissa >> -exponent]];
const auto name = x3::raw[x3::lexeme[(x3::alpha | '_') >> *(x3::alnum | '_')]];
const auto closing = expect(x3::lit(')'), "an operator or ')'");
const auto call = &(name >> '(') >> name[begin_call] >> '(' >> nested(conditional % ',') >> closing
                  >> x3::eps[end_call];

// No alternative fails after one of its actions has run: it matches or throws.
// clang-format off
const auto conditional_def =
    x3::eps[begin_list] >> disjunction
    >> *('?' >> nested(conditional) >> expect(x3::lit(':'), "an operator or ':'") >> disjunction)
    >> x3::eps[end_conditional];
const auto disjunction_def = conjunction >> *(infix("||", Infix::logical_or, conjunction)
                                            | infix("|", Infix::rounded_or, conjunction));
const auto conjunction_def = comparison >> *(infix("&&", Infix::logical_and, comparison)
                                           | infix("&", Infix::rounded_and, comparison));
const auto comparison_def = sum >> *(infix("<=", Infix::less_equal, sum)
                                   | infix(">=", Infix::greater_equal, sum)
                                   | infix("<", Infix::less, sum)
                                   | infix(">", Infix::greater, sum)
                                   | infix("==", Infix::equal, sum)
                                   | infix("!=", Infix::not_equal, sum));
const auto sum_def = product >> *(infix("+", Infix::plus, product)
                                | infix("-", Infix::minus, product));
const auto product_def = factor >> *(infix("*", Infix::times, factor)
                                   | infix("/", Infix::over, factor));
const auto factor_def = ('-' >> nested(factor) >> x3::eps[negate])
                      | ('+' >> nested(factor))
                      | (operand >> -(infix("^", Infix::power, nested(factor))
                                    | infix("**", Infix::power, nested(factor))));
const auto operand_def = number[push_number]
                       | call
                       | name[push_name]
                       | ('(' >> nested(conditional) >> closing)
                       | x3::eps[no_operand];
// clang-format on

BOOST_SPIRIT_DEFINE(conditional, disjunction, conjunction, comparison, sum, product, factor,
                    operand)

void read(Reader& target) {
  const char* first = target.plain_text().data();
  const char* last = first + target.plain_text().size();
  const auto whole = conditional >> expect(x3::eoi, "an operator");
  x3::phrase_parse(first, last, x3::with<Reader>(target)[whole], x3::space);
}

}  // namespace
}  // namespace expression::grammar

Expression parse_expression(const std::string& text, const Names& names) {
  expression::Reader reader(text, names);
  expression::grammar::read(reader);
  return reader.result();
}

}  // namespace slabwise
