# A consumer that builds hhjshell from its git URL, and checks that it gets the library and nothing else.
cmake_minimum_required(VERSION 3.22)
project(fetched LANGUAGES C)

function(describe_settings result)
  get_directory_property(options COMPILE_OPTIONS)
  get_directory_property(definitions COMPILE_DEFINITIONS)
  set(${result} "${CMAKE_BUILD_TYPE}|${CMAKE_C_FLAGS}|${CMAKE_CXX_STANDARD}|${BUILD_SHARED_LIBS}|${BUILD_TESTING}|\
${CMAKE_POSITION_INDEPENDENT_CODE}|${CMAKE_INSTALL_LIBDIR}|${options}|${definitions}" PARENT_SCOPE)
endfunction()

describe_settings(before)
include(FetchContent)
FetchContent_Declare(hhjshell GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
FetchContent_MakeAvailable(hhjshell)
describe_settings(after)

get_directory_property(folders DIRECTORY ${hhjshell_SOURCE_DIR} SUBDIRECTORIES)
get_target_property(options hhj::core COMPILE_OPTIONS)
get_target_property(inherited hhj::core INTERFACE_COMPILE_OPTIONS)
if(NOT before STREQUAL after OR NOT folders STREQUAL "${hhjshell_SOURCE_DIR}/lib/core" OR options MATCHES native OR inherited)
  message(FATAL_ERROR "hhjshell did more than add its core: ${before}, ${after}, ${folders}, ${options}, ${inherited}")
endif()

# A shared library, which needs position-independent code.
add_library(cantilever_in_a_library SHARED ${hhjshell_SOURCE_DIR}/docs/examples/cantilever.c)
target_link_libraries(cantilever_in_a_library PRIVATE hhj::core)
add_executable(cantilever ${hhjshell_SOURCE_DIR}/docs/examples/cantilever.c)
target_link_libraries(cantilever PRIVATE hhj::core)
