# Builds wta with cargo and offers it as the targets wta::wta and wta::wta_static: see docs/cmake.md.

cmake_minimum_required(VERSION 3.20...3.31)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/wta.h)
project(wta VERSION ${version} DESCRIPTION "Weighted tree automata" LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(WTA_BUILD_CLI "Build the command line" ${is_top_level})
option(WTA_BUILD_JAVA "Build wta.jar" OFF)
option(WTA_BUILD_SAMPLES "Build the sample programs of C++ and Java" OFF)
option(WTA_INSTALL "Add the install rules" ${is_top_level})

include(GNUInstallDirs)
include(cmake/Cargo.cmake)
include(cmake/Exports.cmake)

add_library(wta::wta_static STATIC IMPORTED GLOBAL)
add_dependencies(wta::wta_static wta_cargo)
set_target_properties(wta::wta_static PROPERTIES
  IMPORTED_LOCATION "${WTA_ARCHIVE}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${WTA_NATIVE_LIBRARIES}")

# CMake links the shared library from cargo's archive, because it knows each platform's soname,
# install name and import library, and cargo does not.
file(STRINGS include/wta.h declarations REGEX "^[a-z].*[ *]wta_[a-z0-9_]+\\(" ENCODING UTF-8)
string(REGEX MATCHALL "wta_[a-z0-9_]+\\(" functions "${declarations}")
list(TRANSFORM functions REPLACE "\\(" "")
list(TRANSFORM functions PREPEND "(void (*)(void))" OUTPUT_VARIABLE addresses)
list(JOIN addresses ",\n    " addresses)
configure_file(cmake/shared.c.in shared.c @ONLY)
add_library(wta_shared SHARED "${PROJECT_BINARY_DIR}/shared.c")
add_library(wta::wta ALIAS wta_shared)
target_link_libraries(wta_shared PRIVATE wta::wta_static)
target_include_directories(wta_shared PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
# Releases only add to the ABI, so the soname does not follow the version.
set_target_properties(wta_shared PROPERTIES
  OUTPUT_NAME wta EXPORT_NAME wta VERSION ${PROJECT_VERSION} SOVERSION 0)
wta_export_only(wta_shared ${functions})

if(WTA_BUILD_CLI)
  add_executable(wta::cli IMPORTED GLOBAL)
  add_dependencies(wta::cli wta_cargo)
  set_target_properties(wta::cli PROPERTIES IMPORTED_LOCATION "${WTA_PROGRAM}")
endif()
if(WTA_BUILD_SAMPLES)
  add_subdirectory(bindings/cpp)
endif()
if(WTA_BUILD_JAVA)
  add_subdirectory(bindings/java)
endif()
if(WTA_INSTALL)
  include(cmake/Install.cmake)
endif()
