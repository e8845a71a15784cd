# A client of the installed static library.
cmake_minimum_required(VERSION 3.22)
project(static_client C CXX)
find_package(thalweg 1.0 REQUIRED COMPONENTS static)
add_executable(static_client ../../docs/examples/rosenbrock.c)
target_link_libraries(static_client PRIVATE thalweg::thalweg_static)
