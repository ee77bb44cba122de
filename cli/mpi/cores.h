// How the ranks on one machine divide its cores.
#pragma once

#include <stddef.h>

typedef struct {
    size_t of_rank; // the cores that this rank may run on
    size_t of_job;  // those that some rank on the machine may run on
    size_t usable;  // origami_cores(), which is below `of_rank` only under a quota
} core_counts;

// A quota counts as the whole job's, since its ranks usually share one control group.
static inline unsigned cores_share(core_counts cores, size_t ranks_on_machine) {
    size_t fair = (cores.usable < cores.of_rank ? cores.usable : cores.of_job) / ranks_on_machine;
    return (unsigned)(fair < 1 ? 1 : fair < cores.usable ? fair : cores.usable);
}
