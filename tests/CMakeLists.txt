add_library(test_problems STATIC support/unconstrained_problems.cpp support/bounded_problems.cpp)
target_include_directories(test_problems PUBLIC .)

if(THALWEG_BENCHMARKS)
  add_subdirectory(bench)
endif()
