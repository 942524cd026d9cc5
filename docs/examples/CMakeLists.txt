# Against an installed hhjshell:  cmake -S docs/examples -B examples -DCMAKE_PREFIX_PATH=<prefix>
cmake_minimum_required(VERSION 3.22)
project(hhjshell_examples LANGUAGES C CXX)

if(NOT TARGET hhj::core)
  find_package(hhjshell REQUIRED)
  find_package(Eigen3 REQUIRED NO_MODULE)
endif()

add_executable(cantilever_cpp cantilever.cpp)
add_executable(cantilever_c cantilever.c)
add_executable(control_loop control_loop.cpp)
add_executable(assembler assembler.cpp)
set_target_properties(cantilever_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_include_directories(assembler SYSTEM PRIVATE $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)

# Each exits with 0 only if it meets its known value.
enable_testing()
foreach(example cantilever_cpp cantilever_c control_loop assembler)
  target_link_libraries(${example} PRIVATE hhj::core)
  add_test(NAME example_${example} COMMAND ${example})
endforeach()
if(TARGET hhj::shared)
  add_test(NAME example_sweep COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/sweep.py $<TARGET_FILE:hhj::shared>)
endif()
