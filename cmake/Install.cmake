# The install rules. Every installed path is relative to its file, so the whole can be moved.

include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/wta")
get_filename_component(archive_name "${WTA_ARCHIVE}" NAME)

install(DIRECTORY include/ TYPE INCLUDE)
install(FILES "${WTA_ARCHIVE}" TYPE LIB)
install(TARGETS wta_shared EXPORT wta-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/licenses/wta")
if(WTA_BUILD_CLI)
  install(PROGRAMS "${WTA_PROGRAM}" TYPE BIN)
endif()

install(EXPORT wta-targets NAMESPACE wta:: DESTINATION "${package_folder}")
configure_package_config_file(cmake/wta-config.cmake.in package/wta-config.cmake
  INSTALL_DESTINATION "${package_folder}"
  PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(package/wta-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_folder}")

file(RELATIVE_PATH to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" to_prefix "${to_prefix}")
file(RELATIVE_PATH to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH to_lib "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
configure_file(cmake/wta.pc.in wta.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/wta.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
