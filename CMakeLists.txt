cmake_minimum_required(VERSION 3.22)
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/cmake")
include(ThalwegVersion)
project(thalweg VERSION ${THALWEG_VERSION} DESCRIPTION "Numerical optimization behind a stable C interface" LANGUAGES C CXX)

option(BUILD_TESTING "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(THALWEG_BENCHMARKS "Build the benchmarks, which need the peer libraries" OFF)
option(THALWEG_MPI "Build the library and the program thalweg-mpi, if MPI is found" ON)
option(THALWEG_WERROR "Treat warnings as errors" OFF)
option(THALWEG_FUZZ "Build the fuzzer, which needs Clang" OFF)
option(THALWEG_INVARIANTS "Check the invariants of the library, as each build with a sanitizer does" OFF)
set(THALWEG_OBJECTS "" CACHE FILEPATH "The file objects-*.txt of another build, to link in place of compiling")
set(THALWEG_SANITIZE "" CACHE STRING "Sanitizers for everything built, such as address,undefined")

include(GNUInstallDirs)
include(ThalwegCompiler)
include(ThalwegDependencies)
include(ThalwegUnity)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp capi/*.cpp)
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.cpp)
file(GLOB mpi_sources CONFIGURE_DEPENDS capi/mpi/*.cpp src/cli/mpi/*.cpp)
list(REMOVE_ITEM library_sources ${program_sources} ${mpi_sources})

function(thalweg_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  set_target_properties(${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${name} PRIVATE include src)
  target_precompile_headers(${name} PRIVATE ${THALWEG_COMMON_HEADERS})
  target_compile_definitions(${name} PRIVATE THALWEG_VERSION="${PROJECT_VERSION}" ${THALWEG_SIMD_DEFINITIONS})
  target_link_libraries(${name} PRIVATE ${THALWEG_DEPENDENCIES})
  thalweg_unite_by_folder(${name})
endfunction()

# One set of objects serves the shared and the static library, and those of another build can serve the wheel.
if(THALWEG_OBJECTS)
  file(STRINGS "${THALWEG_OBJECTS}" objects)
else()
  if(THALWEG_FUZZ)
    file(GLOB_RECURSE parser_sources src/io/*.cpp src/model/formula/*.cpp src/model/expression/*.cpp
      src/base/archive.cpp src/base/utf8.cpp)
    list(REMOVE_ITEM library_sources ${parser_sources})
    thalweg_add_objects(thalweg_parsers ${parser_sources})
    target_compile_options(thalweg_parsers PRIVATE
      -fsanitize-coverage=inline-8bit-counters,indirect-calls,trace-cmp,pc-table)
    set(objects $<TARGET_OBJECTS:thalweg_parsers>)
  endif()
  thalweg_add_objects(thalweg_objects ${library_sources})
  list(APPEND objects $<TARGET_OBJECTS:thalweg_objects>)
  file(GENERATE OUTPUT objects-$<CONFIG>.txt CONTENT "$<JOIN:${objects},\n>\n")
endif()

add_library(thalweg SHARED ${objects})
add_library(thalweg_static STATIC ${objects})
foreach(library thalweg thalweg_static)
  add_library(thalweg::${library} ALIAS ${library})
  set_target_properties(${library} PROPERTIES OUTPUT_NAME thalweg LINKER_LANGUAGE CXX)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PRIVATE ${THALWEG_DEPENDENCIES})
endforeach()
set(version_script "${PROJECT_SOURCE_DIR}/capi/thalweg.map")
set_target_properties(thalweg PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1 LINK_DEPENDS "${version_script}")
target_link_options(thalweg PRIVATE "LINKER:--version-script=${version_script}" LINKER:--as-needed)

if(SKBUILD)
  # A wheel holds the shared library alone, and no links.
  install(PROGRAMS $<TARGET_FILE:thalweg> DESTINATION thalweg RENAME libthalweg.so.1 COMPONENT python)
  return()
endif()

list(FILTER program_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(thalweg_commands STATIC ${program_sources})
target_include_directories(thalweg_commands PUBLIC src)
target_link_libraries(thalweg_commands PUBLIC thalweg CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
thalweg_unite_by_folder(thalweg_commands)
# The commands spend their time in the library, and take twice as long to compile at -O3.
if(THALWEG_SANITIZE)
  target_compile_options(thalweg_commands PRIVATE -O0)
else()
  target_compile_options(thalweg_commands PRIVATE $<$<CONFIG:Release>:-O1>)
endif()

add_executable(thalweg_program src/cli/main.cpp)
# Optimizing the parser of flags takes far longer than it could ever save.
set_source_files_properties(src/cli/main.cpp src/cli/mpi/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(thalweg_program PROPERTIES OUTPUT_NAME thalweg INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
target_link_libraries(thalweg_program PRIVATE thalweg_commands)

include(ThalwegInstall)
if(THALWEG_MPI)
  include(ThalwegMpi)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(ThalwegPackages)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
