#include <algorithm>

#include "input/assignments.h"
#include "input/binding.h"
#include "input/syntax.h"
#include "support/decode.h"
#include "support/suggest.h"
#include "support/text.h"

namespace slabwise {
namespace {

/// `Matrix free` and `matrix_free` both give `matrix-free`.
std::string plain_word(const std::string& text) {
  std::string word = plain_name(unquote(decode_text(text)));
  std::replace(word.begin(), word.end(), ' ', '-');
  std::replace(word.begin(), word.end(), '_', '-');
  return word;
}

std::size_t find_word(const std::string& text, const std::vector<std::string>& words) {
  const auto found = std::find(words.begin(), words.end(), plain_word(text));
  if (found != words.end())
    return static_cast<std::size_t>(found - words.begin());
  const std::string closest = closest_name(plain_word(text), words);
  throw InputError(cite(text) + " is not one of " + join(words) +
                   (closest.empty() ? "" : "; did you mean '" + closest + "'?"));
}

Binding word_binding(const std::string& form, const decltype(Binding::read)& read,
                     const decltype(Binding::write)& write) {
  Binding binding{form, read, write};
  binding.keeps_spelling = false;
  return binding;
}

}  // namespace

Binding one_of(const std::vector<std::string>& words, const std::function<void(std::size_t)>& set,
               const std::function<std::size_t()>& get) {
  return word_binding(
      "`" + join(words, "`, `") + "`",
      [words, set](const std::string& text, const Scope&) { set(find_word(text, words)); },
      [words, get] { return words.at(get()); });
}

Binding flag(bool& member) {
  Binding binding = choice(member, {"false", "true"});
  binding.read = [&member](const std::string& text, const Scope&) {
    member = find_word(text, {"true", "false", "yes", "no", "on", "off", "1", "0"}) % 2 == 0;
  };
  return binding;
}

Binding free_text(std::string& member) {
  return word_binding(
      "text", [&member](const std::string& text, const Scope&) { member = unquote(text); },
      [&member] { return quote(member); });
}

Binding input_path(std::string& member) {
  return word_binding(
      "path",
      [&member](const std::string& text, const Scope& scope) {
        const std::string path = unquote(text);
        member = path.empty() ? "" : resolve_path(path, scope.directory);
      },
      [&member] { return member.empty() ? "" : quote(resolve_path(member, "")); });
}

Binding output_path(std::string& member) {
  Binding binding = free_text(member);
  binding.form = "path";
  binding.check = [&member](int) {
    if (member.empty())
      throw InputError("the path is empty; '.' is the working directory");
  };
  return binding;
}

}  // namespace slabwise
