# release_1 holds files as they were released, and must never be edited. Its C++ examples are built against the
# installed package, by tests/package/run.

# As if compiled then and linked now: these see the released header, and not today's.
enable_language(C)
function(add_released_c_program name source)
  add_executable(${name} ${source})
  hhj_configure(${name})
  target_include_directories(${name} BEFORE PRIVATE release_1)
  target_link_libraries(${name} PRIVATE hhj::core)
  add_test(NAME ${name} COMMAND ${name})
endfunction()
add_released_c_program(released_cantilever release_1/examples/cantilever.c)
add_released_c_program(released_calls every_call.c)

if(HHJ_SHARED)
  add_test(NAME released_sweep
    COMMAND ${HHJ_TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/release_1/examples/sweep.py $<TARGET_FILE:hhj::shared>)
endif()
if(HHJ_COMMAND AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME released_files COMMAND ${HHJ_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/files_test.py)
  set_tests_properties(released_files PROPERTIES ENVIRONMENT HHJ_BIN=${PROJECT_BINARY_DIR}/bin)
endif()
