#pragma once

#include <string>
#include <vector>

namespace slabwise {

/// The candidate that `word` most likely misspells, ignoring case. Empty if none is close.
std::string closest_name(const std::string& word, const std::vector<std::string>& candidates);

}  // namespace slabwise
