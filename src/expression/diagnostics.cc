#include "expression/diagnostics.h"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace slabwise::expression {
namespace {

bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

std::size_t edit_distance(const std::string& from, const std::string& to) {
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < to.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(letter) != lower(to[j]));
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, diagonal + 1});
    }
  }
  return row.back();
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

std::string closest_name(const std::string& name, const std::vector<std::string>& candidates) {
  std::string closest;
  std::size_t least = std::min<std::size_t>(name.size() / 2, 3) + 1;
  for (const std::string& candidate : candidates) {
    if (name.size() >= candidate.size() + least || candidate.size() >= name.size() + least)
      continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < least) {
      least = distance;
      closest = candidate;
    }
  }
  return closest;
}

}  // namespace slabwise::expression
