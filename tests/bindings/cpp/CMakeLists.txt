# The tests of the C++ wrapper, against an installed wta.

cmake_minimum_required(VERSION 3.20)
project(cpp_tests CXX)

find_package(wta 0.1 REQUIRED)
find_package(Threads REQUIRED)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
# The wrapper's own warnings must show.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)

add_executable(tests language.cpp operations.cpp)
target_link_libraries(tests PRIVATE wta::wta Threads::Threads)

# The benchmark does not run here, but must keep compiling, and shows that C++20 is fine too.
add_library(benchmark OBJECT ../../../bindings/benchmark/benchmark.cpp)
target_link_libraries(benchmark PRIVATE wta::wta)
set_target_properties(benchmark PROPERTIES CXX_STANDARD 20)
