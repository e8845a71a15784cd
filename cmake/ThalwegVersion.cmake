# The version is written once, in the public header.
file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/../include/thalweg/common.h" version_lines REGEX "^#define THW_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_numbers "${version_lines}")
list(JOIN version_numbers "." THALWEG_VERSION)
