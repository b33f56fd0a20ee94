# Compiler settings and output locations for every target of the project.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, or Debug for deal.II's debug library" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
# Executables need no relinking when only the library's code changes.
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

# -O3 lengthens the build and gains nothing outside the kernels, which ask for it themselves.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-Wall -Wextra $<$<BOOL:${SLABWISE_WERROR}>:-Werror>)

find_program(SLABWISE_CCACHE ccache)
if(SLABWISE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${SLABWISE_CCACHE})
endif()

# The default linker needs over ten seconds for the two hundred libraries that deal.II lists.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold SLABWISE_HAS_GOLD)
if(SLABWISE_HAS_GOLD AND NOT CMAKE_SHARED_LINKER_FLAGS MATCHES "-fuse-ld")
  string(APPEND CMAKE_SHARED_LINKER_FLAGS " -fuse-ld=gold")
endif()
