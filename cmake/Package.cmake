# The Debian package, which `cpack` builds.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME slabwise)
set(CPACK_PACKAGE_CONTACT "The Slabwise developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "Solves heat and wave equations with finite elements in space and
Galerkin methods in time, in parallel. Contains the executables, the library
with its headers, the examples and the manual.")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Open MPI starts a helper program even for a single rank.
set(CPACK_DEBIAN_PACKAGE_DEPENDS mpi-default-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, libeigen3-dev, mpi-default-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, paraview, python3-paraview")

include(CPack)
