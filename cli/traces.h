// From the TRACE arguments to a list of files, each with the part of the circuit that it is for.
#pragma once

#include "report.h"

typedef struct {
    char *path;
    uint32_t part;
    int spool;        // a copy of a stream, to be read in its place; or -1
    uint64_t steps;   // how many the last pass found in it
    uint64_t counted; // in origami-mpi: how many it holds
} trace_file;

typedef struct {
    trace_file *files;
    size_t count, room;
    bool has_stdin;
} trace_list;

// Takes each [NAME=]FILE, [NAME=]FOLDER, [NAME=]- or @LIST, and checks that the files can be read.
origami_status traces_gather(trace_list *list, const origami_circuit *circuit,
                             char *const *arguments, size_t count, origami_error *err);
// The same for the states that stand in for traces in a merge: each FILE, - or @LIST.
origami_status traces_gather_states(trace_list *list, char *const *arguments, size_t count,
                                    origami_error *err);
// The same for --inputs: each FILE, FOLDER, - or @LIST.
origami_status traces_gather_inputs(trace_list *list, char *const *arguments, size_t count,
                                    origami_error *err);
// Adds one file, unchecked.
origami_status traces_append(trace_list *list, const char *path, uint32_t part, origami_error *err);
// How many the last pass found.
uint64_t traces_steps(const trace_list *list);
void traces_free(trace_list *list);

// Copies a stream to an unnamed file, so that it can be read twice.
origami_status traces_spool(trace_file *trace, origami_error *err);
// Adds bytes to that copy.
origami_status traces_spool_more(trace_file *trace, const void *bytes, size_t size,
                                 origami_error *err);
