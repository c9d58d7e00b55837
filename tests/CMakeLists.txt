find_library(CUNIT_LIBRARY cunit REQUIRED)
find_path(CUNIT_INCLUDE_DIR CUnit/CUnit.h REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

sources_of(unit_sources unit)
add_executable(unit_tests ${unit_sources})
target_include_directories(unit_tests PRIVATE unit)
target_include_directories(unit_tests SYSTEM PRIVATE ${CUNIT_INCLUDE_DIR} ${RANDOM123_INCLUDE_DIR})
target_link_libraries(unit_tests PRIVATE dmclp_commands ${CUNIT_LIBRARY})
target_link_options(unit_tests PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
add_test(NAME unit COMMAND unit_tests)

file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz/fuzz_*.c fuzz/memory_file.c)
target_sources(unit_tests PRIVATE ${fuzz_targets})
target_compile_definitions(unit_tests PRIVATE FUZZ_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus")

add_executable(soak soak/soak.c unit/solve/cross_check.c unit/solve/hostile.c
  unit/solve/schedule_judge.c unit/solve/schedule_soak.c)
target_include_directories(soak PRIVATE unit)
target_link_libraries(soak PRIVATE dmclp_core)

add_executable(record_dives bench/record_dives.c)
target_link_libraries(record_dives PRIVATE dmclp_core)

add_library(python_call MODULE bench/python_call.c)
target_link_libraries(python_call PRIVATE dmclp_shared dmclp_settings)

add_executable(example ${PROJECT_SOURCE_DIR}/examples/solve.c)
target_link_libraries(example PRIVATE dmclp_core)

# The benchmark, the fuzzers and a test build these their own way. Here they meet the linters.
add_library(outside_programs OBJECT bench/simulated_schedule.c bench/simulated_tree.c fuzz/entry.c
  formats/release-0.1.0/solve.c imitations/kept_plugins.c)
target_compile_definitions(outside_programs PRIVATE TARGET=fuzz_log)
target_link_libraries(outside_programs PRIVATE dmclp_settings MPI::MPI_C)

add_library(synchronous_sends MODULE imitations/synchronous_sends.c)
target_include_directories(synchronous_sends SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})

if(DMCLP_SANITIZE)
  target_sources(dmclp PRIVATE imitations/kept_plugins.c)
endif()
