#pragma once

#include <stdexcept>

namespace slabwise {

/// The user's input is wrong. The message names the place and the cause. Exit status 2.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A valid run could not go on. The message says why and what to try. Exit status 1.
class RunError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

}  // namespace slabwise
