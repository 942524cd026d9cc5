# These reach behind the core's public interface, to time its stages one by one.
add_library(hhj_specimen STATIC specimen.cpp)
hhj_configure(hhj_specimen)
hhj_use_eigen(hhj_specimen)
hhj_add_widths(hhj_specimen SOURCES solver_stages.cpp SHARED solver_stages.hpp)
target_include_directories(hhj_specimen PUBLIC ${PROJECT_SOURCE_DIR}/lib/core/src)
target_link_libraries(hhj_specimen PUBLIC hhj_host)

add_executable(timing kernels.cpp main.cpp problems.cpp smoothing.cpp stages.cpp)
hhj_configure(timing)
hhj_use_eigen(timing)
target_link_libraries(timing PRIVATE hhj_specimen benchmark::benchmark)

# Not a test of speed: each kind of timing runs once, and checks its result.
add_test(NAME timing COMMAND timing --benchmark_min_time=0 "--benchmark_filter=kernel|p1/10x80|smoothing/.*/10000/")
add_test(NAME timing_names COMMAND timing --benchmark_list_tests --benchmark_filter=hemisphere.*load=50/threads=2)
set_tests_properties(timing_names PROPERTIES PASS_REGULAR_EXPRESSION factorisation/)
