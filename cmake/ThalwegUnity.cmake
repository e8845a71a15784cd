# A unity build compiles the sources of each folder as one file, so that their headers are parsed and their templates
# instantiated once. Two files of a folder must therefore not use the same private name. -DCMAKE_UNITY_BUILD=OFF
# compiles each file by itself.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile the sources of each folder as one file")

function(thalweg_unite_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    # Highway includes each kernel file again for every instruction set, so those stay alone.
    if(NOT folder STREQUAL src/kernels)
      string(MAKE_C_IDENTIFIER "${folder}" group)
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
