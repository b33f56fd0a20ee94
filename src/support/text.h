#pragma once

#include <string>
#include <vector>

namespace slabwise {

/// The shortest text that reads back as exactly `value`.
std::string exact_text(double value);

/// `value` with `digits` significant digits, for messages.
std::string rounded_text(double value, int digits = 6);

/// The short decimal within rounding of `value`, if there is one: 0.3 for 3 × 0.1.
double tidied(double value);

std::string join(const std::vector<std::string>& parts, const std::string& separator = ", ");

}  // namespace slabwise
