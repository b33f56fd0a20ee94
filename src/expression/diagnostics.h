#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "slabwise/errors.h"

namespace slabwise::expression {

/// The UTF-8 character that starts at byte `offset`.
std::string character_at(const std::string& text, std::size_t offset);

/// `reason`, then a line of the text around byte `offset`, then a caret under that place.
InputError error_at(const std::string& text, std::size_t offset, const std::string& reason);

/// The candidate that `name` is most likely a misspelling of, or an empty string.
std::string closest_name(const std::string& name, const std::vector<std::string>& candidates);

}  // namespace slabwise::expression
