set(HHJ_BOARD ${CMAKE_CURRENT_SOURCE_DIR}/mps2_an500 CACHE STRING "The board's .cpp and .ld, without the extension")

add_library(hhj_firmware OBJECT main.cpp startup.cpp ${HHJ_BOARD}.cpp)
hhj_configure(hhj_firmware)
target_link_libraries(hhj_firmware PUBLIC hhj_suite)

function(add_image name benchmark ram stack)
  add_executable(${name} ../harness/program.cpp)
  hhj_configure(${name})
  set_target_properties(${name} PROPERTIES SUFFIX .elf RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    LINK_DEPENDS "${HHJ_BOARD}.ld;${CMAKE_CURRENT_SOURCE_DIR}/sections.ld")
  target_compile_definitions(${name} PRIVATE HHJ_BENCHMARK=${benchmark})
  target_link_libraries(${name} PRIVATE hhj_firmware)
  target_link_options(${name} PRIVATE -nostartfiles --specs=nano.specs -L${CMAKE_CURRENT_SOURCE_DIR}
    LINKER:--gc-sections,--defsym=ram_bytes=${ram},--defsym=stack_bytes=${stack},-T,${HHJ_BOARD}.ld)
endfunction()

foreach(name IN LISTS paper_benchmarks)
  if(name MATCHES "^cantilever")
    add_image(${name} ${name} 64K 5K)
  else()
    add_image(${name} ${name} 512K 8K)
  endif()
endforeach()

# Two that must fail, to show that the guards work.
add_image(too_little_stack cantilever_shear 64K 2K)
add_image(too_little_ram cantilever_shear 40K 6K)
