#include "traces.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "input.h"
#include "output.h"
#include "words.h"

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

static bool is_folder(const char *path) {
    struct stat facts;
    return !input_is_dash(path) && stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

static bool is_trace(const char *path) {
    static const char *const endings[] = {".csv", ".tsv", ".wtns", ".trace"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++) {
        if (strcasecmp(ending, endings[i]) == 0) {
            return true;
        }
    }
    uint8_t magic[8];
    return !input_is_stream(path) && input_peek(path, magic, sizeof magic) == sizeof magic &&
           memcmp(magic, "\x89ORITRAC", sizeof magic) == 0;
}

static origami_status add_entry(trace_list *list, const char *folder, const char *name,
                                uint32_t part, origami_error *err) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
             name);
    if (!is_folder(path) && is_trace(path)) {
        return add_file(list, path, part, err);
    }
    if (isdigit((unsigned char)name[0]) && !strstr(name, ".json")) {
        report_note("%s is left out: it is not a .csv, .tsv, .wtns or .trace file", path);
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
                                 origami_error *err) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, entry_order);
    if (count < 0) {
        return SYSTEM_FAULT(folder, "list it");
    }
    size_t before = list->count;
    origami_status status = ORIGAMI_OK;
    for (int i = 0; i < count; i++) {
        status = status ? status : add_entry(list, folder, entries[i]->d_name, part, err);
        free(entries[i]);
    }
    free(entries);
    if (!status && list->count == before) {
        return REFUSE("%s: the folder holds no .csv, .tsv, .wtns or .trace file", folder);
    }
    return status;
}

// Takes "NAME=" off the front of `*path`. A circuit of one part needs no name.
static origami_status take_part(const origami_circuit *circuit, const char **path, uint32_t *part,
                                origami_error *err) {
    size_t length = strcspn(*path, "=");
    bool has_name = length > 0 && (*path)[length] == '=';
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)length, *path);
    words_guess meant = {.typed = typed};
    for (*part = 0; has_name && *part < origami_circuit_parts(circuit); ++*part) {
        const char *name = origami_circuit_part_name(circuit, *part);
        if (strlen(name) == length && strncmp(name, *path, length) == 0) {
            *path += length + 1;
            return ORIGAMI_OK;
        }
        words_offer(&meant, name);
    }
    *part = 0;
    if (origami_circuit_parts(circuit) == 1) {
        return ORIGAMI_OK;
    }
    if (has_name) {
        message_set(err, "%s: there is no circuit called '%s'", *path, typed);
    } else {
        message_set(err, "%s: there are several circuits, so give each step as NAME=TRACE", *path);
    }
    if (meant.best) {
        return REFUSE("%s; did you mean '%s'?", err->message, meant.best);
    }
    for (uint32_t i = 0; i < origami_circuit_parts(circuit); i++) {
        message_set(err, "%s%s%s", err->message, i ? ", " : "; the names are ",
                    origami_circuit_part_name(circuit, i));
    }
    return ORIGAMI_INVALID;
}

static origami_status add_named(trace_list *list, const origami_circuit *circuit, const char *path,
                                origami_error *err) {
    uint32_t part = 0;
    TRY(take_part(circuit, &path, &part, err));
    return is_folder(path) ? add_folder(list, path, part, err) : add_file(list, path, part, err);
}

static origami_status add_listed(trace_list *list, const origami_circuit *circuit, const char *path,
                                 origami_error *err) {
    input_bytes text = {0};
    origami_status status = input_read(path, &text, err);
    char *rest = (char *)text.data;
    if (!status && strlen(rest) != text.size) {
        status = REFUSE("%s: a list of traces must be UTF-8 text", input_name(path));
    }
    if (!status && strncmp(rest, "\xef\xbb\xbf", 3) == 0) {
        rest += 3;
    }
    while (!status && rest) {
        const char *line = strsep(&rest, "\r\n");
        if (*line) {
            status = message_about(input_name(path), add_named(list, circuit, line, err), err);
        }
    }
    input_bytes_free(&text);
    return status;
}

origami_status traces_add(trace_list *list, const origami_circuit *circuit, const char *argument,
                          origami_error *err) {
    bool is_list = argument[0] == '@' && access(argument, F_OK) != 0;
    return is_list ? add_listed(list, circuit, argument + 1, err)
                   : add_named(list, circuit, argument, err);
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
