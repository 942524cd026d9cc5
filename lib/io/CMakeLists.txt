add_library(hhj_io STATIC
  src/file_output.cpp
  src/json_input.cpp
  src/memory_limit.cpp
  src/mesh/abaqus.cpp
  src/mesh/abaqus_deck.cpp
  src/mesh/abaqus_lines.cpp
  src/mesh/collapsed_cells.cpp
  src/mesh/file_mesh.cpp
  src/mesh/gmsh.cpp
  src/mesh/gmsh_elements.cpp
  src/mesh/gmsh_scanner.cpp
  src/mesh/joints.cpp
  src/mesh/orientation.cpp
  src/mesh/surface.cpp
  src/model/box_cuts.cpp
  src/model/conditions.cpp
  src/model/geometry_choice.cpp
  src/model/load_checks.cpp
  src/model/model_file.cpp
  src/model/selector.cpp
  src/model/shortcuts.cpp
  src/prepare/creases.cpp
  src/prepare/curved_cells.cpp
  src/prepare/curves.cpp
  src/prepare/doubts.cpp
  src/prepare/fans.cpp
  src/prepare/held_lines.cpp
  src/prepare/local_surface.cpp
  src/prepare/raised_order.cpp
  src/prepare/smoothing.cpp
  src/prepare/surface_fits.cpp
  src/result_file.cpp
  src/smooth_mesh.cpp
  src/text_input.cpp
  src/vtu.cpp
  src/vtu_names.cpp
  src/workspace.cpp)
add_library(hhj::io ALIAS hhj_io)
hhj_configure(hhj_io)
hhj_use_eigen(hhj_io)
hhj_use_headers(hhj_io nlohmann_json::nlohmann_json)
set_target_properties(hhj_io PROPERTIES POSITION_INDEPENDENT_CODE ON)
# A higher level would only slow the build, but for the loops that fit surfaces.
target_compile_options(hhj_io PRIVATE $<$<CONFIG:Release>:-O2> $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
set_source_files_properties(src/prepare/local_surface.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
target_include_directories(hhj_io PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src ../core/src)
target_compile_features(hhj_io PUBLIC cxx_std_20)
target_link_libraries(hhj_io PUBLIC hhj::core)
