# The fuzz targets. `fuzzer` runs them under libFuzzer, and the test fuzz_replay on stored inputs.
add_library(fuzz_targets STATIC circuits.c evm.c files.c recursion.c runs.c targets.c witnesses.c)
target_link_libraries(fuzz_targets PUBLIC test_support)
foreach(function malloc calloc stream_open digest_equal g1_equal setup_check_order g1_table_new)
  target_link_options(fuzz_targets PUBLIC LINKER:--wrap=${function})
endforeach()
target_link_libraries(fuzz_replay fuzz_targets)

add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.c)
target_link_libraries(fuzzer fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

# Arithmetic on values of fixed size would take most of the fuzzer's time if it were sanitized.
if(ORIGAMI_SANITIZE MATCHES fuzzer)
  foreach(file field/fq field/fq2 field/fq12 field/inverse field/montgomery
      curve/g1 curve/g2 curve/pairing curve/adder_ifma)
    set_property(SOURCE ${PROJECT_SOURCE_DIR}/src/${file}.c DIRECTORY ${PROJECT_SOURCE_DIR}
      APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=address,undefined)
  endforeach()
endif()
