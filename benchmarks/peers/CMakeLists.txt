find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)

add_executable(peer_solvers solvers.cpp)
hhj_configure(peer_solvers)
hhj_use_headers(peer_solvers Eigen3::Eigen)
target_include_directories(peer_solvers SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
# GCC 12 warns inside its own AVX-512 headers when Eigen uses them.
target_compile_options(peer_solvers PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)
target_link_libraries(peer_solvers PRIVATE hhj_specimen ${OPENBLAS_LIBRARY} ${CHOLMOD_LIBRARY})
