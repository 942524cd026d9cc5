set(paper_benchmarks cantilever_shear cantilever_moment slit_annulus hemisphere twisted_beam z_section t_section)

string(TOUPPER "${CMAKE_BUILD_TYPE}" configuration)
string(JOIN " " flags ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${configuration}} ${HHJ_CODE_FLAGS})
if(HHJ_THREADS)
  set(has_threads true)
else()
  set(has_threads false)
endif()
configure_file(harness/build_flags.hpp.in build_flags.hpp @ONLY)

add_custom_target(references)

# Adds a problem's definition and its reference rows to a library.
function(add_problem library folder name)
  set(input ${PROJECT_SOURCE_DIR}/reference_data/${name}.json)
  set(script ${PROJECT_SOURCE_DIR}/tools/cmake/embed_reference.cmake)
  add_custom_command(OUTPUT ${name}_reference.cpp
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DINPUT=${input} -DOUTPUT=${name}_reference.cpp -P ${script}
    DEPENDS ${input} ${script})
  target_sources(${library} PRIVATE ${folder}/${name}.cpp ${name}_reference.cpp)
  set_property(TARGET references APPEND PROPERTY SOURCES ${CMAKE_CURRENT_BINARY_DIR}/${name}_reference.cpp)
  add_dependencies(${library} references)
endfunction()

# All that needs no operating system: the paper's problems, and the harness up to its JSON.
add_library(hhj_suite STATIC harness/benchmark.cpp harness/json_output.cpp harness/outcome.cpp harness/runner.cpp)
hhj_configure(hhj_suite)
target_include_directories(hhj_suite PUBLIC . ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(hhj_suite PUBLIC hhj::core)
foreach(name IN LISTS paper_benchmarks)
  add_problem(hhj_suite paper ${name})
endforeach()

if(HHJ_BARE_METAL)
  add_subdirectory(firmware)
  return()
endif()

add_library(hhj_host STATIC harness/host.cpp)
hhj_configure(hhj_host)
target_include_directories(hhj_host PUBLIC ${PROJECT_SOURCE_DIR}/lib/io/src)
target_link_libraries(hhj_host PUBLIC hhj_suite hhj::io)

add_library(hhj_main STATIC harness/main.cpp harness/reference_file.cpp harness/table_output.cpp)
hhj_configure(hhj_main)
hhj_compile_quickly(hhj_main)
hhj_use_headers(hhj_main CLI11::CLI11 nlohmann_json::nlohmann_json)
target_link_libraries(hhj_main PUBLIC hhj_host)

foreach(name IN LISTS paper_benchmarks)
  add_executable(${name} harness/program.cpp)
  hhj_configure(${name})
  target_compile_definitions(${name} PRIVATE HHJ_BENCHMARK=${name})
  target_link_libraries(${name} PRIVATE hhj_main)
  target_link_options(${name} PRIVATE $<$<BOOL:${HHJ_STATIC_PROGRAMS}>:-static>)
  add_test(NAME ${name} COMMAND ${name} $<$<BOOL:${HHJ_QUICK_TESTS}>:--quick> COMMAND_EXPAND_LISTS)
endforeach()

if(HHJ_TIMING)
  add_subdirectory(timing)
  if(HHJ_PEERS)
    add_subdirectory(peers)
  endif()
endif()

# For tools/run.
add_custom_target(programs DEPENDS ${paper_benchmarks})
string(JOIN "\n" names ${paper_benchmarks})
file(WRITE ${PROJECT_BINARY_DIR}/benchmarks.txt "${names}\n")
