# The C++ sample. The wrapper itself is include/wta.hpp, which needs no building.

enable_language(CXX)

add_executable(wta_cky cky.cpp)
target_compile_features(wta_cky PRIVATE cxx_std_17)
target_link_libraries(wta_cky PRIVATE wta::wta_static)
set_target_properties(wta_cky PROPERTIES
  OUTPUT_NAME cky RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/samples")
