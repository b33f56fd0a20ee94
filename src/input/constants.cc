#include "input/constants.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <vector>

#include "input/syntax.h"
#include "support/decode.h"
#include "support/text.h"

namespace slabwise {
namespace {

constexpr std::size_t max_constants = 1000;

struct Definition {
  std::string text;
  std::string place;
};
using Definitions = std::map<std::string, Definition>;

bool is_word_character(unsigned char character) {
  return std::isalnum(character) != 0 || character == '_';
}

bool is_digit(unsigned char character) {
  return std::isdigit(character) != 0;
}

/// Names and numbers. A point belongs to its word, so that `1.e3` does not yield a name.
std::set<std::string> words_in(const std::string& text) {
  std::set<std::string> words;
  std::string word;
  for (const char character : text + " ") {
    if (is_word_character(character) || character == '.') {
      word += character;
    } else {
      words.insert(word);
      word.clear();
    }
  }
  return words;
}

void check_name(const std::string& name) {
  if (name.empty() || is_digit(name[0]) ||
      !std::all_of(name.begin(), name.end(), is_word_character))
    throw InputError(cite(name) + " is not a name: use the letters a to z, digits and '_', and " +
                     "start with a letter");
  for (const char* taken : {"x", "y", "z", "t", "exact"})
    if (name == taken)
      throw InputError("the name " + cite(name) + " is taken; choose another");
}

Definitions definitions_in(const Assignment& list) {
  Definitions definitions;
  for (const std::string& part : split_list(decode_text(list.value))) {
    const std::size_t equals = part.find('=');
    if (equals == std::string::npos)
      throw InputError("expected 'name = value', but found " + cite(part) +
                       (is_digit(part[0]) ? "; write a decimal point, not a decimal comma" : ""));
    if (part.find(';') != std::string::npos)
      throw InputError("separate the constants by commas, not semicolons");
    const std::string name = trim(part.substr(0, equals));
    check_name(name);
    if (!definitions.emplace(name, Definition{trim(part.substr(equals + 1)), list.place()}).second)
      throw InputError(cite(name) + " is defined twice");
  }
  return definitions;
}

/// Adds `name` to `constants`, after those that it uses. `waiting` are those that wait for it.
void evaluate(const std::string& name, const Definitions& definitions,
              std::vector<std::string>& waiting, Names& constants) {
  if (constants.count(name) != 0)
    return;
  const Definition& definition = definitions.at(name);
  if (const auto first = std::find(waiting.begin(), waiting.end(), name); first != waiting.end())
    throw InputError(definition.place + ": " + cite(name) + " is defined by itself: " +
                     join({first, waiting.end()}, " -> ") + " -> " + name);
  waiting.push_back(name);
  for (const std::string& word : words_in(definition.text))
    if (definitions.count(word) != 0)
      evaluate(word, definitions, waiting, constants);
  waiting.pop_back();
  constants.emplace(name, at_place(definition.place + ": " + name,
                                   [&] { return parse_expression(definition.text, constants); }));
}

}  // namespace

Names read_constants(const Assignments& lists) {
  Definitions definitions;
  for (const Assignment& list : lists) {
    if (list.value.empty()) {
      definitions.clear();
      continue;
    }
    for (const auto& [name, definition] :
         at_place(list.place(), [&] { return definitions_in(list); }))
      definitions[name] = definition;
    if (definitions.size() > max_constants)
      throw InputError(list.place() + ": the limit is " + std::to_string(max_constants) +
                       " constants");
  }
  Names constants;
  std::vector<std::string> waiting;
  for (const auto& definition : definitions)
    evaluate(definition.first, definitions, waiting, constants);
  return constants;
}

std::string constants_text(const Names& constants) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : constants)
    parts.push_back(name + " = " + value.text());
  return join(parts);
}

}  // namespace slabwise
