# Each part asks only for what it needs: the core alone configures with Eigen alone.

# The programs need the libraries above the core. Without those they are left out.
if(NOT HHJ_IO OR NOT HHJ_MODES)
  set(HHJ_COMMAND OFF)
endif()
if(NOT HHJ_IO AND NOT HHJ_BARE_METAL)
  set(HHJ_BENCHMARKS OFF)
endif()

# What is downloaded if it is missing: the archive of a release, and its SHA-256.
set(hhj_archive_Eigen3 https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz
  8586084f71f9bde545ee7fa6d00288b264a2b7ac3607b974e54d13e7162c1c72)
set(hhj_archive_nlohmann_json https://github.com/nlohmann/json/releases/download/v3.11.2/json.tar.xz
  8c4b26bf4b422252e13f332bc5e388ec0ab5c3443d24399acb675e68278d341f)
set(hhj_archive_CLI11 https://github.com/CLIUtils/CLI11/archive/refs/tags/v2.1.2.tar.gz
  26291377e892ba0e5b4972cdfd4a2ab3bf53af8dac1f4ea8fe0d1376b625c8cb)
set(hhj_archive_Spectra https://github.com/yixuan/spectra/archive/refs/tags/v1.0.1.tar.gz
  919e3fbc8c539a321fd5a0766966922b7637cc52eb50a969241a997c733789f3)
set(hhj_archive_doctest https://github.com/doctest/doctest/archive/refs/tags/v2.4.9.tar.gz
  19b2df757f2f3703a5e63cee553d85596875f06d91a3333acd80a969ef210856)
set(hhj_archive_benchmark https://github.com/google/benchmark/archive/refs/tags/v1.7.1.tar.gz
  6430e4092653380d9dc4ccb45a1e2dc9259d581f4866dc0759713126056bc1d7)

function(hhj_fetch name)
  list(GET hhj_archive_${name} 0 url)
  list(GET hhj_archive_${name} 1 hash)
  if(NOT HHJ_FETCH_DEPENDENCIES)
    message(FATAL_ERROR "${name} was not found. Install it, or let -DHHJ_FETCH_DEPENDENCIES=ON download ${url}.")
  endif()
  include(FetchContent)
  FetchContent_Declare(hhj_${name} URL ${url} URL_HASH SHA256=${hash} ${ARGN})
  FetchContent_MakeAvailable(hhj_${name})
  string(TOLOWER hhj_${name} content)
  set(fetched_directory ${${content}_SOURCE_DIR} PARENT_SCOPE)
endfunction()

# Defines the target of a header-only package: the parent project's, the installed one, or else a download whose own
# build files are not run.
function(hhj_header_package name version target headers)
  if(NOT TARGET ${target})
    find_package(${name} ${version} QUIET NO_MODULE)
  endif()
  if(NOT TARGET ${target})
    hhj_fetch(${name} SOURCE_SUBDIR headers-only)
    add_library(${target} INTERFACE IMPORTED)
    set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES ${fetched_directory}/${headers})
  endif()
endfunction()

# Eigen turns away a request for another major version than its own, so none is named.
hhj_header_package(Eigen3 "" Eigen3::Eigen .)
if(HHJ_IO)
  hhj_header_package(nlohmann_json 3.11 nlohmann_json::nlohmann_json include)
  if(HHJ_BENCHMARKS OR HHJ_COMMAND)
    hhj_header_package(CLI11 2.1 CLI11::CLI11 include)
  endif()
endif()
if(HHJ_MODES)
  # Spectra's version file turns a 32-bit target away, though there is nothing but headers.
  block()
    unset(CMAKE_SIZEOF_VOID_P)
    hhj_header_package(Spectra 1.0 Spectra::Spectra include)
  endblock()
endif()
if(HHJ_TESTS)
  hhj_header_package(doctest 2.4 doctest::doctest .)
endif()
if(HHJ_TIMING)
  find_package(benchmark 1.7 QUIET)
  if(NOT TARGET benchmark::benchmark)
    set(BENCHMARK_ENABLE_TESTING OFF CACHE BOOL "")
    set(BENCHMARK_ENABLE_INSTALL OFF CACHE BOOL "")
    set(BENCHMARK_ENABLE_WERROR OFF CACHE BOOL "")
    hhj_fetch(benchmark)
  endif()
endif()
