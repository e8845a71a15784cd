include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/thalweg")

install(TARGETS thalweg EXPORT thalwegTargets LIBRARY COMPONENT runtime NAMELINK_COMPONENT development)
install(TARGETS thalweg_program COMPONENT program)
install(FILES docs/thalweg.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT program)
install(FILES LICENSE TYPE DOC COMPONENT runtime)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)
install(TARGETS thalweg_static EXPORT thalwegStaticTargets)
install(FILES capi/fortran/thalweg.f90 DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/thalweg")
install(DIRECTORY include/thalweg TYPE INCLUDE PATTERN "mpi.h*" EXCLUDE)

install(EXPORT thalwegTargets NAMESPACE thalweg:: DESTINATION "${package_folder}")
install(EXPORT thalwegStaticTargets NAMESPACE thalweg:: DESTINATION "${package_folder}")
write_basic_package_version_file(thalwegConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/thalwegConfig.cmake cmake/FindThalwegNumerics.cmake
  "${PROJECT_BINARY_DIR}/thalwegConfigVersion.cmake" DESTINATION "${package_folder}")

# The paths of thalweg.pc start from the file's own folder, so an installed tree can be moved.
file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
file(RELATIVE_PATH prefix_to_lib "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH prefix_to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN THALWEG_NUMERICS_NAMES " -l" numerics_flags)
configure_file(pkgconfig/thalweg.pc.in thalweg.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/thalweg.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
