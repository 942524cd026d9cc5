# Its floating-point unit has no doubles, and passing them in its registers would only add code.
set(processor_flags "-mcpu=cortex-m4 -mthumb -mfloat-abi=soft")
include(${CMAKE_CURRENT_LIST_DIR}/cortex-m.cmake)
