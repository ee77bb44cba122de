add_executable(sha256 main.c message.c tracer.c)
target_link_libraries(sha256 PRIVATE origami::static)
