# Each part asks only for what it needs: the core alone configures with Eigen alone.

if(HHJ_BENCHMARKS AND NOT HHJ_IO AND NOT HHJ_BARE_METAL)
  message(FATAL_ERROR "HHJ_BENCHMARKS needs HHJ_IO. For the core alone, use the preset \"core\".")
endif()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
if(HHJ_IO)
  find_package(nlohmann_json 3.11 REQUIRED)
endif()
if(HHJ_BENCHMARKS AND NOT HHJ_BARE_METAL)
  find_package(CLI11 2.1 REQUIRED)
endif()
if(HHJ_TIMING)
  find_package(benchmark 1.7 REQUIRED)
endif()
if(HHJ_TESTS)
  find_package(doctest 2.4 REQUIRED)
endif()
