# Defines Slabwise::slabwise. Its headers use Eigen and MPI, but not deal.II.

include(CMakeFindDependencyMacro)
set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only the C interface of MPI is used")
find_dependency(MPI COMPONENTS CXX)
find_dependency(Eigen3 3.3 NO_MODULE)

include(${CMAKE_CURRENT_LIST_DIR}/SlabwiseTargets.cmake)
