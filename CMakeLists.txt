cmake_minimum_required(VERSION 3.18)
project(dmclp VERSION 0.3.0 LANGUAGES C
        DESCRIPTION "Exact solver for the dynamic, fuzzy maximal covering location problem")

option(DMCLP_STRICT "Treat compiler warnings as errors" OFF)
option(DMCLP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(DMCLP_CHECK "Assert the solver's invariants, which is slow; DMCLP_SANITIZE implies it" OFF)
option(DMCLP_VECTORS "Use vector instructions; OFF serves the benchmark only" ON)
set(DMCLP_PROGRAM AUTO CACHE STRING "Build the program, which needs MPI: ON, OFF or AUTO")
option(DMCLP_TESTS "Build the unit tests, which need CUnit" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)

add_library(dmclp_settings INTERFACE)
target_include_directories(dmclp_settings INTERFACE include src)
target_compile_definitions(dmclp_settings INTERFACE _GNU_SOURCE DMCLP_VERSION="${PROJECT_VERSION}")
# No fused multiply-add behind our back: every kernel and compiler must round alike, so that plans
# and random instances repeat.
target_compile_options(dmclp_settings INTERFACE -ffp-contract=off -fno-math-errno
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes
  -Wmissing-prototypes -Wformat=2 -Wvla $<$<BOOL:${DMCLP_STRICT}>:-Werror>)
# In C an enumerator is an int, and we use them as constants. Newer Clangs warn of that as in C++.
target_compile_options(dmclp_settings INTERFACE
  $<$<C_COMPILER_ID:Clang>:-Wno-enum-float-conversion -Wno-enum-enum-conversion>)
target_link_libraries(dmclp_settings INTERFACE OpenMP::OpenMP_C HDF5::HDF5 m)
if(DMCLP_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  # At a higher level, the checks in the unrolled kernels take minutes to compile.
  target_compile_options(dmclp_settings INTERFACE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
  target_link_options(dmclp_settings INTERFACE ${sanitizers})
endif()
if(DMCLP_CHECK OR DMCLP_SANITIZE)
  target_compile_options(dmclp_settings INTERFACE -DDMCLP_CHECK -UNDEBUG)
endif()

# The C files under the given folders.
function(sources_of variable)
  list(TRANSFORM ARGN APPEND /*.c OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "/src/solve/.*/kernels/")
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

include(cmake/Kernels.cmake)

sources_of(library_sources src/base src/model src/solve src/io src/api)
add_library(dmclp_core STATIC ${library_sources} ${kernel_objects})
target_link_libraries(dmclp_core PUBLIC dmclp_settings)
include(cmake/SourceHash.cmake)
hash_sources(src/solve src/solve/race/race_checkpoint.c)

if(builds_program)
  sources_of(program_sources src/batch src/report src/check src/cli)
  list(FILTER program_sources EXCLUDE REGEX "/main\\.c$")
  add_library(dmclp_commands STATIC ${program_sources})
  target_link_libraries(dmclp_commands PUBLIC dmclp_core MPI::MPI_C Threads::Threads)
  include(cmake/Embed.cmake)
  embed_files(dmclp_commands src/report/assets/page.css src/report/assets/page.js)

  add_executable(dmclp src/cli/main.c)
  target_link_libraries(dmclp PRIVATE dmclp_commands)
endif()

# The program links the internals statically. Others get this library, which exports only the API.
sources_of(api_sources src/api)
add_library(dmclp_shared SHARED ${api_sources})
add_library(dmclp::dmclp ALIAS dmclp_shared)
set_target_properties(dmclp_shared PROPERTIES OUTPUT_NAME dmclp EXPORT_NAME dmclp
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(dmclp_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(dmclp_shared PRIVATE dmclp_core)
target_link_options(dmclp_shared PRIVATE LINKER:--as-needed
  LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)

include(cmake/Install.cmake)
include(cmake/Python.cmake)
if(builds_program)
  include(cmake/Packages.cmake)
endif()

if(DMCLP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
