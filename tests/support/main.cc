#include <gtest/gtest.h>

#include "slabwise/mpi_session.h"

int main(int argc, char** argv) {
  const slabwise::MpiSession mpi(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
