#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "expression/operation.h"

namespace slabwise::expression {

/// The points in a register: enough to hide the cost of decoding, few enough for the first cache.
constexpr std::size_t block_size = 128;
/// The lanes of the widest vector. Offsets and point counts are multiples of it.
constexpr std::size_t widest_vector = 8;

/// A place in the program's memory: point i is at `offset + (i & mask)`. A value that all points
/// share has mask 0 and fills one vector.
struct Register {
  std::size_t offset = 0;
  std::size_t mask = 0;
};

struct Instruction {
  Op op;
  Register result;  ///< may be an operand too
  std::array<Register, 3> operands;
};

/// Runs the instructions on `count` points, with the best vectors that this processor has.
void execute(const std::vector<Instruction>& instructions, double* memory, std::size_t count);

/// Copies any number of points out of a register, and tells whether they are all finite.
bool copy_out(const double* memory, Register source, std::size_t count, double* values);

}  // namespace slabwise::expression
