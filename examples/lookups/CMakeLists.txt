add_executable(example_lookups main.c prover.c verifier.c wire.c)
set_target_properties(example_lookups PROPERTIES OUTPUT_NAME lookups)
target_link_libraries(example_lookups PRIVATE origami::origami)
