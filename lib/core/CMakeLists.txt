add_library(hhj_core STATIC
  src/basis/lagrange.cpp
  src/basis/line_table.cpp
  src/basis/polynomials.cpp
  src/basis/quadrature.cpp
  src/basis/reference_cell.cpp
  src/c/interface.cpp
  src/element/cell_check.cpp
  src/element/cell_weights.cpp
  src/element/dense.cpp
  src/element/element.cpp
  src/element/fields.cpp
  src/element/geometric_stiffness.cpp
  src/element/kernel.cpp
  src/element/linear_quad.cpp
  src/element/reference_element.cpp
  src/element/samples.cpp
  src/element/surface_loads.cpp
  src/element/weight_tables.cpp
  src/element/weights.cpp
  src/mesh/cell_order.cpp
  src/mesh/constraints.cpp
  src/mesh/cut_quad.cpp
  src/mesh/geometry.cpp
  src/mesh/grid.cpp
  src/mesh/model_check.cpp
  src/mesh/numbering.cpp
  src/mesh/plan.cpp
  src/mesh/topology.cpp
  src/results/balance.cpp
  src/results/nearest.cpp
  src/results/peak.cpp
  src/results/point_results.cpp
  src/results/probe.cpp
  src/results/reactions.cpp
  src/skyline/factorise.cpp
  src/skyline/panel_matrix.cpp
  src/skyline/skyline.cpp
  src/skyline/substitute.cpp
  src/solve/analysis.cpp
  src/solve/arc_length.cpp
  src/solve/follower.cpp
  src/solve/load_control.cpp
  src/solve/loads.cpp
  src/solve/newton.cpp
  src/solve/restraint.cpp
  src/solve/settling.cpp
  src/solve/stepping.cpp
  src/solve/structure.cpp
  src/solve/tangent.cpp
  src/support/elementary.cpp
  src/support/status.cpp)
add_library(hhj::core ALIAS hhj_core)
hhj_configure(hhj_core)
hhj_use_eigen(hhj_core)
target_include_directories(hhj_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
# A project that has not enabled C++ would stumble over the feature, and need the C maths library named.
target_compile_features(hhj_core INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
target_link_libraries(hhj_core PRIVATE m)
if(NOT HHJ_BARE_METAL)
  set_target_properties(hhj_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(hhj_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endif()
target_compile_options(hhj_core PRIVATE -fno-exceptions -fno-rtti)
target_compile_definitions(hhj_core PRIVATE HHJ_VERSION="${PROJECT_VERSION}")

if(HHJ_THREADS)
  target_sources(hhj_core PRIVATE src/support/team_posix.cpp)
  target_link_libraries(hhj_core PRIVATE -pthread)
else()
  target_sources(hhj_core PRIVATE src/support/team_serial.cpp)
endif()

# libhhj: the C interface alone, for ctypes and the like.
if(HHJ_SHARED)
  add_library(hhj_shared SHARED $<TARGET_OBJECTS:hhj_core>)
  add_library(hhj::shared ALIAS hhj_shared)
  hhj_configure(hhj_shared)
  set_target_properties(hhj_shared PROPERTIES OUTPUT_NAME hhj LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION} SOVERSION 1)
  target_include_directories(hhj_shared PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> )
  target_link_libraries(hhj_shared PRIVATE m $<$<BOOL:${HHJ_THREADS}>:-pthread>)
  if(APPLE)
    target_link_options(hhj_shared PRIVATE LINKER:-exported_symbol,_hhj_*)
  else()
    target_link_options(hhj_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/src/c/exports.map)
  endif()
endif()
