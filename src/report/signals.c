#include "report/signals.h"

#include <string.h>

#include "io/display.h"

enum { MOST_GROUPS = 24 };

static const char MAIN[] = "main.";

static const char *name_at(const part *p, origami_cell at) {
    const char *name = at.row < p->trace_rows ? p->signal_names[at.row + 1] : NULL;
    return !name ? "?" : strncmp(name, MAIN, strlen(MAIN)) == 0 ? name + strlen(MAIN) : name;
}

// Neighbours in one array or bus.
static bool continues(const part *p, origami_cell before, origami_cell next) {
    const char *name = name_at(p, before);
    size_t length = strcspn(name, ".[");
    return next.row == before.row + 1 && name[length] &&
           strncmp(name, name_at(p, next), length + 1) == 0;
}

static void write_names(const part *p, const char *title, const origami_cell *cells, size_t count,
                        writer *out) {
    for (size_t first = 0, groups = 0, last; first < count; first = last + 1, groups++) {
        write_text(out, first == 0 ? "  %s: " : ", ", title);
        if (groups == MOST_GROUPS) {
            write_text(out, "... %zu more", count - first);
            break;
        }
        for (last = first; last + 1 < count && continues(p, cells[last], cells[last + 1]);) {
            last++;
        }
        display_name(out, name_at(p, cells[first]));
        if (last > first) {
            display_literal(out, last == first + 1 ? ", " : " to ");
            display_name(out, name_at(p, cells[last]));
        }
    }
    display_literal(out, count > 0 ? "\n" : "");
}

void signals_write_legend(const origami_circuit *circuit, writer *out) {
    const part *p = &circuit->parts.items[0];
    if (!p->signal_names) {
        return;
    }
    size_t start = out->size;
    display_literal(out, "signals\n");
    size_t empty = out->size;
    for (size_t i = 0; i < p->chains.count; i++) {
        write_names(p, "start", p->chains.items[i].enter, p->chains.items[i].count, out);
        write_names(p, "end", p->chains.items[i].leave, p->chains.items[i].count, out);
    }
    for (size_t i = 0; i < p->publics.count; i++) {
        const public_cells *listed = &p->publics.items[i];
        write_names(p, i == 0 ? "outputs" : "inputs", listed->cells, listed->count, out);
    }
    if (out->size == empty && !out->failed) {
        writer_rewind(out, start);
    }
}
