# The programs through which run.py times the library.
add_executable(bench_msm workers/msm.c workers/worker.c)
add_executable(bench_prover workers/prover.c workers/workload.c workers/worker.c)
add_executable(bench_witness workers/witness.c workers/worker.c)
target_link_libraries(bench_witness PRIVATE origami_core)
target_link_libraries(bench_msm PRIVATE origami_core)
target_link_libraries(bench_prover PRIVATE origami_core)

# Each file in micro/ is a program that times one kernel.
file(GLOB kernels CONFIGURE_DEPENDS micro/*.c)
foreach(source ${kernels})
  get_filename_component(name ${source} NAME_WE)
  add_executable(micro_${name} ${source})
  target_link_libraries(micro_${name} PRIVATE origami_core)
endforeach()
