add_library(hhj_test_main STATIC main.cpp shells.cpp)
hhj_configure(hhj_test_main)
hhj_compile_quickly(hhj_test_main)
hhj_use_headers(hhj_test_main doctest::doctest)
target_include_directories(hhj_test_main PUBLIC .)
target_compile_definitions(hhj_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_link_libraries(hhj_test_main PUBLIC hhj::core)

# The sanitizers' presets optimise little, to build quickly. But nearly all of the tests' time is spent in the core.
if(CMAKE_CXX_FLAGS MATCHES "sanitize=.*address")
  target_compile_options(hhj_core PRIVATE -O2)
  # The checks of pointers take long to compile, and the address sanitizer finds most of what they do.
  if(NOT CMAKE_CXX_FLAGS MATCHES "undefined")
    target_compile_options(hhj_core PRIVATE -fsanitize=undefined -fno-sanitize=null,object-size,pointer-overflow,vptr
      -fno-sanitize-recover=all)
  endif()
endif()

function(add_unit_tests name)
  add_executable(${name} ${ARGN})
  hhj_configure(${name})
  hhj_use_headers(${name} doctest::doctest)
  target_link_libraries(${name} PRIVATE hhj_test_main)
  hhj_compile_quickly(${name})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_unit_tests(core_tests
  core/bad_model_test.cpp
  core/basis_test.cpp
  core/c_interface_test.cpp
  core/changed_loads_test.cpp
  core/conditions_test.cpp
  core/cut_test.cpp
  core/derivative_test.cpp
  core/element_test.cpp
  core/invariance_test.cpp
  core/path_test.cpp
  core/plate_test.cpp
  core/results_test.cpp
  core/shear_test.cpp
  core/skyline_test.cpp
  core/stable_path_test.cpp
  core/stepping_test.cpp
  core/varying_test.cpp
  core/tie_test.cpp
  core/link_test.cpp
  core/wall_test.cpp
  dense_algebra.cpp)
hhj_use_headers(core_tests Eigen3::Eigen)
target_include_directories(core_tests PRIVATE ${PROJECT_SOURCE_DIR}/lib/core/src)
target_compile_definitions(core_tests PRIVATE EIGEN_DONT_VECTORIZE EIGEN_NO_DEBUG)
target_compile_options(core_tests PRIVATE -fno-sanitize=vptr)  # the core has no type information

if(HHJ_DISPATCH)
  add_unit_tests(width_test core/width_test.cpp)
  target_compile_definitions(width_test PRIVATE HHJ_STRICT_FP=$<BOOL:${HHJ_STRICT_FP}>)
  # By default they take the widest vectors that the machine has.
  foreach(vectors sse2 avx2)
    add_test(NAME core_tests_${vectors} COMMAND core_tests)
    set_tests_properties(core_tests_${vectors} PROPERTIES ENVIRONMENT HHJ_VECTORS=${vectors} SKIP_RETURN_CODE 77)
  endforeach()
endif()

add_unit_tests(thread_test core/thread_test.cpp)
target_link_libraries(thread_test PRIVATE -pthread)

# Both of these look at the C library's allocator, which the sanitizers replace.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  add_unit_tests(allocation_test core/allocation_test.cpp)
  add_test(NAME core_symbols COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DARCHIVE=$<TARGET_FILE:hhj_core>
    -P ${CMAKE_CURRENT_SOURCE_DIR}/core/symbols_test.cmake)
endif()

if(HHJ_MODES)
  add_unit_tests(modes_test modes/modes_test.cpp modes/sequence_test.cpp)
  target_link_libraries(modes_test PRIVATE hhj::modes)
  # It derives from a class of the core, which has no type information.
  add_unit_tests(linear_solver_test modes/linear_solver_test.cpp)
  hhj_use_eigen(linear_solver_test)
  target_include_directories(linear_solver_test PRIVATE ${PROJECT_SOURCE_DIR}/lib/core/src)
  target_compile_options(linear_solver_test PRIVATE -fno-rtti)
  target_link_libraries(linear_solver_test PRIVATE hhj::modes)
endif()
if(HHJ_HAS_MUMPS AND HHJ_MODES)
  # The same tests again, with the shells bound to MUMPS.
  target_compile_definitions(hhj_test_main PRIVATE HHJ_HAS_MUMPS)
  target_link_libraries(hhj_test_main PUBLIC hhj::mumps)
  # All but those about the buffer, or about the same bits.
  set(cases "--test-case-exclude=a buffer that is too small*,the C interface gives*,any number of threads*")
  add_test(NAME core_tests_mumps COMMAND core_tests ${cases} $<$<BOOL:${HHJ_QUICK_TESTS}>:--source-file=*bad_model*>
    COMMAND_EXPAND_LISTS)
  add_test(NAME modes_test_mumps COMMAND modes_test $<$<BOOL:${HHJ_QUICK_TESTS}>:--test-case=*tiny*,*free*>
    COMMAND_EXPAND_LISTS)
  set_tests_properties(core_tests_mumps modes_test_mumps PROPERTIES ENVIRONMENT HHJ_TEST_WITH_MUMPS=1)
endif()
if(HHJ_IO)
  add_unit_tests(io_test io/memory_limit_test.cpp io/smooth_mesh_test.cpp)
  target_include_directories(io_test PRIVATE ${PROJECT_SOURCE_DIR}/lib/io/src)
  target_link_libraries(io_test PRIVATE hhj::io)
  add_subdirectory(fuzz)
endif()

if(HHJ_COMMAND)
  add_unit_tests(hosted_test hosted/hosted_test.cpp)
  target_link_libraries(hosted_test PRIVATE hhj::hosted)
endif()

if(HHJ_BENCHMARKS)
  add_unit_tests(harness_test programs/harness_test.cpp)
  target_link_libraries(harness_test PRIVATE hhj_suite)
endif()

# The programs, run as a user would.
# Debian's own Python has Debian's packages.
find_program(HHJ_TEST_PYTHON python3 HINTS /usr/bin REQUIRED NO_CMAKE_FIND_ROOT_PATH)
function(add_program_tests name)
  add_test(NAME ${name} COMMAND ${HHJ_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/programs/${name}.py)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT HHJ_BIN=${PROJECT_BINARY_DIR}/bin)
endfunction()

if(HHJ_COMMAND AND NOT CMAKE_CROSSCOMPILING)
  add_program_tests(geometry_test)
  add_program_tests(mesh_file_test)
  add_program_tests(model_test)
  add_program_tests(output_test)
  add_program_tests(selection_test)
  add_program_tests(verify_test)
  add_program_tests(collapse_test)
  add_program_tests(structure_test)
  add_program_tests(abaqus_test)
  add_program_tests(nastran_test)
  add_program_tests(nodal_test)
  add_program_tests(wall_test)
  add_program_tests(writing_test)
  if(HHJ_HAS_MUMPS AND NOT HHJ_QUICK_TESTS)
    add_program_tests(solver_test)
  endif()
  if(TARGET hhjshell_mpi AND NOT HHJ_QUICK_TESTS)
    add_program_tests(mpi_test)
    set_tests_properties(mpi_test PROPERTIES PROCESSORS 2)
  endif()
endif()
if(HHJ_BENCHMARKS AND NOT HHJ_QUICK_TESTS)
  add_program_tests(benchmark_cli_test)
  add_program_tests(closed_forms_test)
  if(HHJ_COMMAND AND HHJ_MUPARSER_LIBRARY AND NOT CMAKE_CROSSCOMPILING)
    add_unit_tests(read_back_test programs/read_back_test.cpp)
    target_link_libraries(read_back_test PRIVATE hhj_export hhj_literature)
    add_program_tests(export_test)
    add_program_tests(tutorial_test)
  endif()
  add_program_tests(docs_test)
  add_program_tests(layers_test)
  add_program_tests(report_test)
  add_subdirectory(compatibility)

  add_subdirectory(${PROJECT_SOURCE_DIR}/docs/examples examples)
  get_directory_property(examples DIRECTORY ${PROJECT_SOURCE_DIR}/docs/examples BUILDSYSTEM_TARGETS)
  foreach(example IN LISTS examples)
    hhj_configure(${example})
    hhj_compile_quickly(${example})
  endforeach()
  # With AVX-512, GCC 12 warns inside its own headers when Eigen uses them.
  target_compile_definitions(assembler PRIVATE EIGEN_DONT_VECTORIZE)
endif()
