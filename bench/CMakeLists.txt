# The programs through which run.py times the library.
add_executable(bench_msm workers/msm.c workers/worker.c)
add_executable(bench_prover workers/prover.c workers/workload.c workers/worker.c)
target_link_libraries(bench_msm PRIVATE origami_core)
target_link_libraries(bench_prover PRIVATE origami_core)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/micro/CMakeLists.txt)
  add_subdirectory(micro)
endif()
