# The sources of each test program are compiled as one file, so each has a namespace of its own.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_library(test_problems STATIC support/unconstrained_problems.cpp support/bounded_problems.cpp)
target_include_directories(test_problems PUBLIC .)
set_target_properties(test_problems PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_library(constrained_problems STATIC support/hock_schittkowski.cpp support/hock_schittkowski_problems.cpp)
target_include_directories(constrained_problems PUBLIC . ../include)
target_compile_options(constrained_problems PRIVATE -O0)

# Tests link the static library, so that they can reach the core as well as the public interface.
add_library(test_support STATIC support/support.cpp support/random_lp.cpp support/planted_program.cpp support/catalog.cpp)
target_compile_options(test_support PRIVATE -O0)
target_precompile_headers(test_support PRIVATE ${THALWEG_COMMON_HEADERS} <random> <gtest/gtest.h>)
target_include_directories(test_support PUBLIC ../src)
target_compile_definitions(test_support PUBLIC ${THALWEG_SIMD_DEFINITIONS})
set_source_files_properties(support/catalog.cpp PROPERTIES COMPILE_DEFINITIONS THALWEG_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC test_problems constrained_problems thalweg_static GTest::gtest_main ${THALWEG_DEPENDENCIES})

function(add_test_program name)
  add_executable(${name}_test ${ARGN})
  target_link_libraries(${name}_test PRIVATE test_support)
  # Test code takes far longer to optimize than to run.
  target_compile_options(${name}_test PRIVATE -O0)
  target_precompile_headers(${name}_test REUSE_FROM test_support)
  add_test(NAME ${name} COMMAND ${name}_test)
  # Tests run side by side, where the BLAS's spinning threads only get in each other's way.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT_MODIFICATION OPENBLAS_NUM_THREADS=set:1)
endfunction()

foreach(folder abi base composite distributed engine integer interior io kernels linalg manifolds methods model nonlinear population sets stochastic units)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_test_program(${folder} ${sources})
endforeach()
target_sources(integer_test PRIVATE integer/small_models.cpp)
target_sources(units_test PRIVATE units/restated_problems.cpp)
# The slowest tests start first, so that no core is left to finish one of them alone.
set_tests_properties(units methods population interior PROPERTIES COST 100)
# A second seed runs the same code on other numbers, which tells a sanitizer nothing new.
if(THALWEG_SANITIZE)
  set_tests_properties(units PROPERTIES ENVIRONMENT THALWEG_SEEDS=1)
endif()

add_library(readers STATIC fuzz/readers.cpp ../src/cli/fitted_model.cpp ../src/cli/json_file.cpp)
target_include_directories(readers PUBLIC . ../src)
target_compile_definitions(readers PRIVATE THALWEG_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(readers PUBLIC thalweg_static fmt::fmt ZLIB::ZLIB PRIVATE nlohmann_json::nlohmann_json)
target_link_libraries(io_test PRIVATE readers nlohmann_json::nlohmann_json)
if(THALWEG_FUZZ)
  add_executable(fuzzer fuzz/fuzzer.cpp)
  target_link_libraries(fuzzer PRIVATE readers -fsanitize=fuzzer)
  target_compile_options(readers PRIVATE -fsanitize=fuzzer-no-link)
endif()
target_compile_options(readers PRIVATE -O0)

add_test_program(faults faults/allocation_test.cpp faults/registry_test.cpp faults/heap.cpp)
target_link_libraries(faults_test PRIVATE readers)

add_test_program(process process/process_test.cpp process/concurrency_test.cpp)
if(THALWEG_SANITIZE MATCHES thread)
  target_sources(process_test PRIVATE process/plain_workers.cpp)
endif()

add_library(baseline_simd SHARED support/baseline_simd.cpp)
target_link_libraries(baseline_simd PRIVATE ${THALWEG_DEPENDENCIES} "-Wl,--as-needed")

add_executable(result_fields abi/result_fields.cpp)
target_link_libraries(result_fields PRIVATE test_support)
add_test(NAME names COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/abi/names_test.py")
set(name_sources "THALWEG=$<TARGET_FILE:thalweg_program>" "RESULT_FIELDS=$<TARGET_FILE:result_fields>")
set_tests_properties(names PROPERTIES ENVIRONMENT "${name_sources}")
add_custom_target(record_names DEPENDS thalweg_program result_fields COMMAND "${CMAKE_COMMAND}" -E env ${name_sources}
  "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/abi/names_test.py" --record)
add_executable(behaviour abi/behaviour.cpp)
target_link_libraries(behaviour PRIVATE test_support)
set(behaviour_test "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/abi/behaviour_test.py" $<TARGET_FILE:behaviour>)
add_test(NAME behaviour COMMAND ${behaviour_test})
add_custom_target(record_behaviour DEPENDS behaviour COMMAND ${behaviour_test} --record)
foreach(client frozen_source frozen_binary)
  add_executable(${client} abi/frozen_client.c)
  target_link_libraries(${client} PRIVATE thalweg m)
  # Only that linker adds what a sanitized library needs.
  set_target_properties(${client} PROPERTIES LINKER_LANGUAGE CXX)
  add_test(NAME ${client} COMMAND ${client} "${CMAKE_CURRENT_SOURCE_DIR}/abi/stored")
endforeach()
target_compile_definitions(frozen_binary PRIVATE FROZEN_DECLARATIONS)

set(locales "${CMAKE_CURRENT_BINARY_DIR}/locales")
file(MAKE_DIRECTORY "${locales}")
add_test(NAME decimal_comma_locale COMMAND localedef -i de_DE -f UTF-8 "${locales}/de_DE.UTF-8")
set_tests_properties(decimal_comma_locale PROPERTIES FIXTURES_SETUP locale)
set_tests_properties(io PROPERTIES FIXTURES_REQUIRED locale ENVIRONMENT "LOCPATH=${locales}")

add_test(NAME layout COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py")
add_test(NAME cli COMMAND Python3::Interpreter -B -m unittest discover -s "${CMAKE_CURRENT_SOURCE_DIR}/cli" -p "*_test.py")
set_tests_properties(cli PROPERTIES ENVIRONMENT "THALWEG=$<TARGET_FILE:thalweg_program>")
# Open MPI leaks, so its tests run without sanitizers only. Those in distributed/ use threads instead.
if(TARGET thalweg_mpi_program AND NOT THALWEG_SANITIZE)
  add_test(NAME mpi COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/mpi/fit_test.py")
  set_tests_properties(mpi PROPERTIES ENVIRONMENT
    "THALWEG=$<TARGET_FILE:thalweg_program>;THALWEG_MPI=$<TARGET_FILE:thalweg_mpi_program>;MPIRUN=${MPIEXEC_EXECUTABLE}")
endif()
if(NOT THALWEG_SANITIZE)
  add_test(NAME limits COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/limits/limits_test.py")
  set_tests_properties(limits PROPERTIES ENVIRONMENT
    "THALWEG=$<TARGET_FILE:thalweg_program>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/cli;OPENBLAS_NUM_THREADS=1")
  add_test(NAME install
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/install/install_test.sh" "${PROJECT_BINARY_DIR}" "${CMAKE_INSTALL_LIBDIR}")
  add_test(NAME python COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/python/run.sh" "${PROJECT_BINARY_DIR}"
    "--config-settings=cmake.define.CMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}"
    "--config-settings=cmake.define.THALWEG_OBJECTS=${PROJECT_BINARY_DIR}/objects-$<CONFIG>.txt")
  set_tests_properties(python PROPERTIES TIMEOUT 3600 ENVIRONMENT_MODIFICATION OPENBLAS_NUM_THREADS=set:1)
  find_program(THALWEG_SHLIBDEPS dpkg-shlibdeps)
  if(THALWEG_SHLIBDEPS)
    add_test(NAME packages COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/install/package_test.sh" "${PROJECT_BINARY_DIR}")
    # Both write the list of installed files.
    set_tests_properties(install packages PROPERTIES RESOURCE_LOCK installation)
  endif()
endif()

# These need public files that are not part of the project, so they are run by hand or by .ci/run.
add_executable(nist reference/nist.cpp)
target_link_libraries(nist PRIVATE test_problems thalweg fmt::fmt ZLIB::ZLIB)
add_executable(max_cut reference/max_cut.cpp)
target_link_libraries(max_cut PRIVATE thalweg fmt::fmt)

if(THALWEG_BENCHMARKS)
  add_subdirectory(bench)
endif()
