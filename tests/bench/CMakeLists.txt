find_package(Ceres REQUIRED)
foreach(peer lbfgs lbfgsb nlopt linear pagmo boost_serialization)
  find_library(THALWEG_PEER_${peer} ${peer} REQUIRED)
endforeach()

add_library(smooth_peers STATIC smooth_peers.cpp)
target_link_libraries(smooth_peers PUBLIC test_problems thalweg
  PRIVATE Ceres::ceres ${THALWEG_PEER_lbfgs} ${THALWEG_PEER_lbfgsb} ${THALWEG_PEER_nlopt})

add_custom_target(benchmarks DEPENDS thalweg_program problem_library manifold_objectives)
if(TARGET thalweg_mpi_program)
  add_dependencies(benchmarks thalweg_mpi_program)
endif()

function(add_benchmark name)
  add_executable(bench_${name} ${name}.cpp)
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE test_problems thalweg fmt::fmt ${ARGN})
  add_dependencies(benchmarks bench_${name})
endfunction()

add_benchmark(lbfgs_calls smooth_peers)
add_benchmark(lbfgs_speed smooth_peers)
add_benchmark(logistic ${THALWEG_PEER_linear})
add_benchmark(nonlinear_calls constrained_problems ${THALWEG_PEER_nlopt})
add_benchmark(small_nlp ${THALWEG_PEER_nlopt})
add_benchmark(frames)
add_benchmark(memory)
add_benchmark(search_speed ${THALWEG_PEER_nlopt} ${THALWEG_PEER_pagmo} ${THALWEG_PEER_boost_serialization} Eigen3::Eigen)
add_benchmark(reading)
add_benchmark(simplex_projection)
add_benchmark(lp_memory)
add_benchmark(open_nodes)
add_benchmark(lp_resolve)
add_benchmark(projection_or_vertex)
add_benchmark(least_squares Ceres::ceres ZLIB::ZLIB)
add_benchmark(newton_step thalweg::numerics)

add_library(problem_library SHARED problem_library.cpp)
target_link_libraries(problem_library PRIVATE test_problems thalweg)

# Eigen picks its instructions when it is compiled, so it gets all that this processor has.
find_package(Eigen3 REQUIRED NO_MODULE)
add_benchmark(cg Eigen3::Eigen)
# GCC 12 warns of its own AVX-512 intrinsics.
target_compile_options(bench_cg PRIVATE -march=native $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

# NumPy too picks its instructions for this processor.
add_library(manifold_objectives SHARED manifold_objectives.cpp)
target_link_libraries(manifold_objectives PRIVATE thalweg thalweg::numerics)
target_compile_options(manifold_objectives PRIVATE -march=native)
