#include "expression/diagnostics.h"

#include <algorithm>
#include <vector>

namespace slabwise::expression {
namespace {

bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

}  // namespace

std::string character_at(const std::string& text, std::size_t offset) {
  std::size_t end = offset + 1;
  while (end < text.size() && end < offset + 4 && continues_character(text[end]))
    ++end;
  return text.substr(offset, end - offset);
}

InputError error_at(const std::string& text, std::size_t offset, const std::string& reason) {
  constexpr std::size_t reach = 40;
  std::vector<std::string> characters;
  std::size_t column = 0;
  for (std::size_t at = 0; at < text.size(); at += characters.back().size()) {
    const bool is_control = static_cast<unsigned char>(text[at]) < ' ';
    characters.push_back(is_control ? " " : character_at(text, at));
    column += at < offset;
  }

  const std::size_t first = characters.size() > 2 * reach && column > reach ? column - reach : 0;
  const std::size_t last = std::min(characters.size(), first + 2 * reach);
  std::string line = first > 0 ? "    ..." : "    ";
  const std::string caret = std::string(line.size() + column - first, ' ') + "^";
  for (std::size_t k = first; k < last; ++k)
    line += characters[k];
  return InputError(reason + "\n" + line + (last < characters.size() ? "...\n" : "\n") + caret);
}

}  // namespace slabwise::expression
