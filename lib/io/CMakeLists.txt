add_library(hhj_io STATIC
  src/file_output.cpp
  src/json_input.cpp
  src/mesh/abaqus.cpp
  src/mesh/abaqus_deck.cpp
  src/mesh/abaqus_lines.cpp
  src/mesh/file_mesh.cpp
  src/mesh/gmsh.cpp
  src/mesh/gmsh_elements.cpp
  src/mesh/gmsh_scanner.cpp
  src/mesh/joints.cpp
  src/mesh/orientation.cpp
  src/mesh/surface.cpp
  src/model/conditions.cpp
  src/model/model_file.cpp
  src/model/selector.cpp
  src/result_file.cpp
  src/text_input.cpp
  src/vtu.cpp
  src/workspace.cpp)
add_library(hhj::io ALIAS hhj_io)
hhj_configure(hhj_io)
hhj_use_headers(hhj_io nlohmann_json::nlohmann_json)
set_target_properties(hhj_io PROPERTIES POSITION_INDEPENDENT_CODE ON)
# Reading is a small part of any run; a higher level would only slow the build.
target_compile_options(hhj_io PRIVATE $<$<CONFIG:Release>:-O1>)
target_include_directories(hhj_io PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src ../core/src)
target_compile_features(hhj_io PUBLIC cxx_std_20)
target_link_libraries(hhj_io PUBLIC hhj::core)
