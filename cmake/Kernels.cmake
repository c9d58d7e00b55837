# Compiles the engines' kernels once for each instruction set, and lists them in kernel_objects.
# The rest of the program is built for the plain architecture and picks a set at run time.
file(GLOB kernel_sources CONFIGURE_DEPENDS src/solve/*/kernels/*.c
  src/solve/engines/*/kernels/*.c)

function(add_kernel_set name)
  add_library(dmclp_kernels_${name} OBJECT ${kernel_sources})
  target_link_libraries(dmclp_kernels_${name} PRIVATE dmclp_settings)
  target_compile_definitions(dmclp_kernels_${name} PRIVATE KERNEL_SET=${name})
  target_compile_options(dmclp_kernels_${name} PRIVATE ${ARGN})
  set(kernel_objects ${kernel_objects} $<TARGET_OBJECTS:dmclp_kernels_${name}> PARENT_SCOPE)
endfunction()

if(NOT DMCLP_VECTORS)
  target_compile_options(dmclp_settings INTERFACE -fno-tree-vectorize -fno-tree-slp-vectorize)
endif()
add_kernel_set(portable)
if(DMCLP_VECTORS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(dmclp_settings INTERFACE DMCLP_X86_KERNELS)
  add_kernel_set(avx2 -mavx2 -mbmi2 -mpopcnt)
  add_kernel_set(avx512 -mavx512f -mavx512bw -mavx512vl -mavx512dq -mbmi2 -mpopcnt)
endif()
