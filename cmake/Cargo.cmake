# Adds the target wta_cargo, which runs cargo, and sets
#   WTA_ARCHIVE           the static library that it makes
#   WTA_PROGRAM           the command line that it makes
#   WTA_NATIVE_LIBRARIES  what a program must link besides the static library

find_program(WTA_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo"
  PATH_SUFFIXES bin NO_CMAKE_FIND_ROOT_PATH DOC "The cargo program")
if(NOT WTA_CARGO)
  message(FATAL_ERROR "wta needs cargo: install Rust from https://rustup.rs, or set WTA_CARGO")
endif()
get_filename_component(cargo_folder "${WTA_CARGO}" DIRECTORY)
find_program(WTA_RUSTC rustc HINTS "${cargo_folder}" NO_CMAKE_FIND_ROOT_PATH REQUIRED
  DOC "The Rust compiler")

set(WTA_CARGO_PROFILE "" CACHE STRING "Cargo's profile; if empty, dev for Debug and else release")
set(WTA_CARGO_TARGET "" CACHE STRING "Rust's target triple; if empty, the host")
set(WTA_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(WTA_CARGO_FLAGS "" CACHE STRING "A list of further arguments for cargo build")

if(WTA_CARGO_PROFILE)
  set(profile ${WTA_CARGO_PROFILE})
elseif(CMAKE_BUILD_TYPE MATCHES "^[Dd][Ee][Bb][Uu][Gg]$")
  set(profile dev)
else()
  set(profile release)
endif()
string(REGEX REPLACE "^dev$" debug profile_folder ${profile})

if(WTA_CARGO_TARGET)
  set(target_flags --target ${WTA_CARGO_TARGET})
  set(cargo_output "${WTA_CARGO_TARGET_DIR}/${WTA_CARGO_TARGET}/${profile_folder}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile wta, set WTA_CARGO_TARGET to Rust's name for the target")
else()
  set(target_flags "")
  set(cargo_output "${WTA_CARGO_TARGET_DIR}/${profile_folder}")
endif()

# The list is needed before anything is built. No dependency links a native library of its own, so
# an empty crate has the same one.
file(WRITE "${PROJECT_BINARY_DIR}/probe/empty.rs" "")
execute_process(
  COMMAND "${WTA_RUSTC}" ${target_flags} --crate-type staticlib --print native-static-libs
    --color never --out-dir "${PROJECT_BINARY_DIR}/probe" "${PROJECT_BINARY_DIR}/probe/empty.rs"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  ERROR_VARIABLE report)
file(REMOVE_RECURSE "${PROJECT_BINARY_DIR}/probe")
if(NOT report MATCHES "native-static-libs: ([^\r\n]*)")
  message(FATAL_ERROR "rustc did not name the libraries of a static link:\n${report}")
endif()
set(WTA_NATIVE_FLAGS "${CMAKE_MATCH_1}")
string(REGEX MATCHALL "(-framework +)?[^ ]+" WTA_NATIVE_LIBRARIES "${WTA_NATIVE_FLAGS}")
# CMake would take one of MSVC's /flags for a path.
list(TRANSFORM WTA_NATIVE_LIBRARIES REPLACE "^/" "-")

# The outputs are copied out, since other builds may share cargo's folder.
set(archive ${CMAKE_STATIC_LIBRARY_PREFIX}wta${CMAKE_STATIC_LIBRARY_SUFFIX})
set(WTA_ARCHIVE "${PROJECT_BINARY_DIR}/${archive}")
if(MSVC)
  # wta.lib is the import library of wta.dll.
  set(WTA_ARCHIVE "${PROJECT_BINARY_DIR}/wta_static.lib")
endif()
set(outputs "${WTA_ARCHIVE}")
set(copy COMMAND "${CMAKE_COMMAND}" -E copy_if_different)
set(copies ${copy} "${cargo_output}/${archive}" "${WTA_ARCHIVE}")
if(WTA_BUILD_CLI)
  set(parts --lib --bin wta)
  set(WTA_PROGRAM "${PROJECT_BINARY_DIR}/bin/wta${CMAKE_EXECUTABLE_SUFFIX}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  list(APPEND outputs "${WTA_PROGRAM}")
  list(APPEND copies ${copy} "${cargo_output}/wta${CMAKE_EXECUTABLE_SUFFIX}" "${WTA_PROGRAM}")
else()
  set(parts --lib --no-default-features)
endif()

# Cargo knows what is stale, so it always runs. --locked keeps it from writing to the source tree.
# Make names its job server in the environment, but does not let a custom target reach it.
add_custom_target(wta_cargo
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS "RUSTC=${WTA_RUSTC}"
    "${WTA_CARGO}" build --locked ${parts} --profile ${profile} ${target_flags}
    --target-dir "${WTA_CARGO_TARGET_DIR}" ${WTA_CARGO_FLAGS}
  ${copies}
  BYPRODUCTS ${outputs}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building wta with cargo (${profile})"
  USES_TERMINAL VERBATIM)
