# Finds OpenBLAS, LAPACKE and SuiteSparse (5.x has no CMake package), as the one target thalweg::numerics.
# THALWEG_NUMERICS_NAMES lists the libraries in the order of a static link.
set(THALWEG_NUMERICS_NAMES spqr umfpack cholmod amd suitesparseconfig lapacke openblas)

find_path(THALWEG_CBLAS_INCLUDE cblas.h PATH_SUFFIXES openblas openblas-pthread)
find_path(THALWEG_LAPACKE_INCLUDE lapacke.h PATH_SUFFIXES lapacke openblas)
find_path(THALWEG_SUITESPARSE_INCLUDE cholmod.h PATH_SUFFIXES suitesparse)
set(thalweg_needed THALWEG_CBLAS_INCLUDE THALWEG_LAPACKE_INCLUDE THALWEG_SUITESPARSE_INCLUDE)
set(thalweg_found_libraries)
foreach(name IN LISTS THALWEG_NUMERICS_NAMES)
  find_library(THALWEG_${name}_LIBRARY ${name})
  list(APPEND thalweg_needed THALWEG_${name}_LIBRARY)
  list(APPEND thalweg_found_libraries "${THALWEG_${name}_LIBRARY}")
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(ThalwegNumerics REQUIRED_VARS ${thalweg_needed}
  REASON_FAILURE_MESSAGE "Install the development files of OpenBLAS, LAPACKE and SuiteSparse.")

if(ThalwegNumerics_FOUND AND NOT TARGET thalweg::numerics)
  add_library(thalweg::numerics INTERFACE IMPORTED)
  target_include_directories(thalweg::numerics INTERFACE
    "${THALWEG_CBLAS_INCLUDE}" "${THALWEG_LAPACKE_INCLUDE}" "${THALWEG_SUITESPARSE_INCLUDE}")
  target_link_libraries(thalweg::numerics INTERFACE ${thalweg_found_libraries})
endif()
