cmake_minimum_required(VERSION 3.18)
project(Slabwise VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Galerkin time stepping for heat and wave equations")

option(SLABWISE_BUILD_TESTS "Build the tests" ON)
option(SLABWISE_WERROR "Treat compiler warnings as errors" OFF)
option(SLABWISE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(src)
add_subdirectory(apps)
add_subdirectory(benchmarks EXCLUDE_FROM_ALL)

if(SLABWISE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
include(cmake/Package.cmake)
