// A file of the cache is written under another name first, and is locked meanwhile. One that has
// no lock was left by a process that was killed. Removing one in error costs only time.
#pragma once

// `path` is a file's, with ".XXXXXX" added, which this fills in. Gives a descriptor, or -1.
int cache_draft_open(char *path);
// Removes this user's abandoned drafts from the folder of that file. It leaves `path` as it was.
void cache_draft_sweep(char *path);
