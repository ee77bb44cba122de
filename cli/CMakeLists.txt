# What the two commands share. It sees the public header only.
add_library(origami_cli STATIC arguments.c circom.c compiler.c draft.c help.c input.c interrupt.c
  job.c list.c output.c parts.c pass.c progress.c report.c traces.c words.c)
target_include_directories(origami_cli PUBLIC .)
target_link_libraries(origami_cli PUBLIC origami::static Threads::Threads)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_executable(origami main.c prove.c state.c tools.c verify.c witness.c)
target_link_libraries(origami PRIVATE origami_cli)

if(NOT CMAKE_CROSSCOMPILING)
  find_package(MPI COMPONENTS C QUIET)
endif()
if(MPI_C_FOUND)
  add_executable(origami-mpi mpi/main.c mpi/ranks.c mpi/share.c)
  target_link_libraries(origami-mpi PRIVATE origami_cli MPI::MPI_C)
endif()
