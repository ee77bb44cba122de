// A file in the making. Where the file system allows, it has no name until it is complete. It is
// locked from the start, so one that has a name and no lock was left by a process that was killed.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    int file;
    bool is_named;
    char path[PATH_MAX + 32];
} draft;

// These two give false with errno set, if they fail.
bool draft_open(draft *made, const char *folder, mode_t mode);
bool draft_name(draft *made);
void draft_unname(const draft *made);

// Removes the drafts that this user's killed processes left in the folder.
void draft_sweep(const char *folder);
