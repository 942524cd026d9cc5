add_library(hhj_io STATIC
  src/file.cpp
  src/json_input.cpp
  src/text_input.cpp
  src/vtu.cpp
  src/workspace.cpp)
add_library(hhj::io ALIAS hhj_io)
hhj_configure(hhj_io)
target_include_directories(hhj_io PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
hhj_use_headers(hhj_io nlohmann_json::nlohmann_json)
target_link_libraries(hhj_io PUBLIC hhj::core)
