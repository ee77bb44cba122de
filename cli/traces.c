#include "traces.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "input.h"
#include "list.h"
#include "output.h"
#include "parts.h"
#include "words.h"

origami_status traces_append(trace_list *list, const char *path, uint32_t part,
                             origami_error *err) {
    if (list->count == list->room) {
        trace_file *files = reallocarray(list->files, 2 * list->room + 16, sizeof *files);
        if (!files) {
            return OUT_OF_MEMORY;
        }
        list->files = files;
        list->room = 2 * list->room + 16;
    }
    char *copy = strdup(path);
    if (!copy) {
        return OUT_OF_MEMORY;
    }
    list->files[list->count++] = (trace_file){.path = copy, .part = part, .spool = -1};
    return ORIGAMI_OK;
}

static origami_status add_file(trace_list *list, const char *path, uint32_t part,
                               origami_error *err) {
    if (input_is_dash(path)) {
        if (list->has_stdin) {
            return REFUSE("standard input can be given only once");
        }
        list->has_stdin = true;
    } else if (access(path, R_OK) != 0) {
        return SYSTEM_FAULT(path, "open it");
    }
    return traces_append(list, path, part, err);
}

static bool is_folder(const char *path) {
    struct stat facts;
    return !input_is_dash(path) && stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

static bool has_ending(const char *path, const char *const *endings) {
    const char *ending = strrchr(path, '.');
    for (; ending && *endings; endings++) {
        if (strcasecmp(ending, *endings) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_inputs(const char *path) {
    return has_ending(path, (const char *const[]){".json", ".jsonl", ".ndjson", NULL});
}

static bool is_trace(const char *path) {
    if (has_ending(path, (const char *const[]){".csv", ".tsv", ".wtns", ".trace", NULL})) {
        return true;
    }
    uint8_t magic[8];
    return !input_is_stream(path) && input_peek(path, magic, sizeof magic) == sizeof magic &&
           memcmp(magic, "\x89ORITRAC", sizeof magic) == 0;
}

// Which of a folder's files are taken.
typedef struct {
    bool (*matches)(const char *path);
    const char *name;
} file_filter;

static const file_filter TRACES = {is_trace, ".csv, .tsv, .wtns or .trace"};
static const file_filter INPUTS = {is_inputs, ".json, .jsonl or .ndjson"};

static origami_status add_entry(trace_list *list, const char *folder, const char *name,
                                uint32_t part, const file_filter *wanted, origami_error *err) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
             name);
    if (!is_folder(path) && wanted->matches(path)) {
        return add_file(list, path, part, err);
    }
    if (isdigit((unsigned char)name[0]) && !strstr(name, ".json") && !is_trace(path)) {
        report_note("%s is left out: it is not a %s file", path, wanted->name);
    }
    return ORIGAMI_OK;
}

// Neither hidden, nor the lock file of a spreadsheet.
static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.' && strncmp(entry->d_name, "~$", 2) != 0;
}

static int entry_order(const struct dirent **a, const struct dirent **b) {
    return words_natural_order((*a)->d_name, (*b)->d_name);
}

static origami_status add_folder(trace_list *list, const char *folder, uint32_t part,
                                 const file_filter *wanted, origami_error *err) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, entry_order);
    if (count < 0) {
        return SYSTEM_FAULT(folder, "list it");
    }
    size_t before = list->count;
    origami_status status = ORIGAMI_OK;
    for (int i = 0; i < count; i++) {
        status = status ? status : add_entry(list, folder, entries[i]->d_name, part, wanted, err);
        free(entries[i]);
    }
    free(entries);
    if (!status && list->count == before) {
        return REFUSE("%s: the folder holds no %s file", folder, wanted->name);
    }
    return status;
}

typedef struct {
    trace_list *list;
    parts_index parts;
} trace_gathering;

static origami_status add_trace(void *user, const char *path, origami_error *err) {
    trace_gathering *self = user;
    uint32_t part = 0;
    TRY(parts_take_name(&self->parts, &path, &part, err));
    return is_folder(path) ? add_folder(self->list, path, part, &TRACES, err)
                           : add_file(self->list, path, part, err);
}

static origami_status add_state(void *list, const char *path, origami_error *err) {
    return add_file(list, path, 0, err);
}

static origami_status add_inputs(void *list, const char *path, origami_error *err) {
    return is_folder(path) ? add_folder(list, path, 0, &INPUTS, err) : add_file(list, path, 0, err);
}

static origami_status expand_all(trace_list *list, char *const *arguments, size_t count,
                                 list_entry_fn *add, void *user, origami_error *err) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(arguments[i], "@-") == 0) {
            TRY(list->has_stdin ? REFUSE("standard input can be given only once") : ORIGAMI_OK);
            list->has_stdin = true;
        }
        TRY(list_expand(arguments[i], add, user, err));
    }
    return list->count > 0 ? ORIGAMI_OK : REFUSE("the list names no file");
}

static void warn_of_order(const trace_list *list, const char *remedy) {
    for (size_t i = 1; i < list->count; i++) {
        const char *before = list->files[i - 1].path, *after = list->files[i].path;
        if (words_sorted_as_text(before, after)) {
            report_warn("%s is taken before %s, as a shell's * sorts them; for the order of their "
                        "numbers, %s",
                        before, after, remedy);
            return;
        }
    }
}

origami_status traces_gather(trace_list *list, const origami_circuit *circuit,
                             char *const *arguments, size_t count, origami_error *err) {
    trace_gathering self = {.list = list};
    TRY(parts_index_new(circuit, &self.parts, err));
    origami_status status = expand_all(list, arguments, count, add_trace, &self, err);
    parts_index_free(&self.parts);
    TRY(status);
    warn_of_order(list, "give their folder");
    return ORIGAMI_OK;
}

origami_status traces_gather_states(trace_list *list, char *const *arguments, size_t count,
                                    origami_error *err) {
    TRY(expand_all(list, arguments, count, add_state, list, err));
    warn_of_order(list, "give a @LIST made by 'ls -v'");
    return ORIGAMI_OK;
}

origami_status traces_gather_inputs(trace_list *list, char *const *arguments, size_t count,
                                    origami_error *err) {
    return expand_all(list, arguments, count, add_inputs, list, err);
}

uint64_t traces_steps(const trace_list *list) {
    uint64_t steps = 0;
    for (size_t i = 0; i < list->count; i++) {
        steps += list->files[i].steps;
    }
    return steps;
}

void traces_free(trace_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->files[i].path);
        if (list->files[i].spool >= 0) {
            close(list->files[i].spool);
        }
    }
    free(list->files);
    *list = (trace_list){0};
}

origami_status traces_spool_more(trace_file *trace, const void *bytes, size_t size,
                                 origami_error *err) {
    if (trace->spool < 0) {
        TRY(output_open_scratch(&trace->spool, err));
    }
    return output_write_all(trace->spool, bytes, size)
               ? ORIGAMI_OK
               : SYSTEM_FAULT(input_name(trace->path), "keep a copy of it in TMPDIR");
}

origami_status traces_spool(trace_file *trace, origami_error *err) {
    int file = -1;
    TRY(input_open(trace->path, &file, err));
    uint8_t chunk[1 << 16];
    origami_status status = ORIGAMI_OK;
    for (size_t got = 1; !status && got > 0;) {
        status = input_take(file, trace->path, chunk, sizeof chunk, &got, err);
        status = status ? status : traces_spool_more(trace, chunk, got, err);
    }
    close(file);
    return status;
}
