#pragma once

#include <cstddef>
#include <string>

#include "slabwise/errors.h"

namespace slabwise::expression {

/// The UTF-8 character that starts at byte `offset`.
std::string character_at(const std::string& text, std::size_t offset);

/// `reason`, then a line of the text around byte `offset`, then a caret under that place.
InputError error_at(const std::string& text, std::size_t offset, const std::string& reason);

}  // namespace slabwise::expression
