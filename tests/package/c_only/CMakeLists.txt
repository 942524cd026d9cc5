# A consumer that knows neither C++ nor Eigen.
cmake_minimum_required(VERSION 3.22)
project(c_only LANGUAGES C)

find_package(hhjshell 1.0 REQUIRED)
add_executable(cantilever ${EXAMPLES}/cantilever.c)
target_link_libraries(cantilever PRIVATE hhj::core)
