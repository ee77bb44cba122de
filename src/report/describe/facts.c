#include "report/describe/facts.h"

#include <inttypes.h>
#include <sodium.h>

#include "io/json.h"

enum { MOST_NAMES_SHOWN = 12 };

void facts_begin(facts *f, writer *out, bool json) {
    *f = (facts){.out = out, .json = json};
    display_literal(out, json ? "{" : "");
}

void facts_end(facts *f) {
    display_literal(f->out, f->json ? "}\n" : "\n");
}

// An object in a list has no heading: a dash marks its first line.
static void start_line(const facts *f, const fact_group *group) {
    bool dash = f->depth > 0 && group[-1].kind == GROUP_LIST && group->items == 0;
    write_text(f->out, "%s%*s", f->out->size > 0 ? "\n" : "", (int)(2 * f->depth),
               dash ? "- " : "");
}

static void write_key(const facts *f, const char *key, bool is_name) {
    if (f->json) {
        json_write_key(f->out, key);
        return;
    }
    if (is_name) {
        display_name(f->out, key);
    }
    for (; !is_name && *key; key++) {
        write_u8(f->out, *key == '_' ? ' ' : (uint8_t)*key);
    }
    display_literal(f->out, ":");
}

// Writes all that comes before an item's value.
static void start_item(facts *f, const char *key, bool is_name) {
    fact_group *group = &f->groups[f->depth];
    if (f->json) {
        display_literal(f->out, group->items > 0 ? ", " : "");
    } else if (group->kind == GROUP_NAMES) {
        display_literal(f->out, group->items > 0 ? "," : "");
    } else if (group->kind == GROUP_OBJECT) {
        start_line(f, group);
    }
    if (key) {
        write_key(f, key, is_name);
    }
    group->items++;
}

static void write_value(const facts *f, const char *value) {
    display_literal(f->out, f->json ? "" : " ");
    display_name(f->out, value);
}

void fact_text(facts *f, const char *key, const char *text) {
    fact_group *group = &f->groups[f->depth];
    if (!f->json && group->kind == GROUP_NAMES && group->items >= MOST_NAMES_SHOWN) {
        group->items++;
        return;
    }
    start_item(f, key, false);
    if (f->json) {
        json_write_string(f->out, text);
    } else {
        write_value(f, text);
    }
}

static void add_number(facts *f, const char *key, bool is_name, uint64_t number) {
    start_item(f, key, is_name);
    write_text(f->out, "%s%" PRIu64, f->json ? "" : " ", number);
}

void fact_number(facts *f, const char *key, uint64_t number) {
    add_number(f, key, false, number);
}

void fact_named_number(facts *f, const char *name, uint64_t number) {
    add_number(f, name, true, number);
}

void fact_flag(facts *f, const char *key, bool flag) {
    static const char *const words[2][2] = {{"no", "yes"}, {"false", "true"}};
    start_item(f, key, false);
    write_value(f, words[f->json][flag]);
}

void fact_digest(facts *f, const char *key, const origami_digest *digest) {
    char hex[2 * sizeof digest->bytes + 1];
    fact_text(f, key, sodium_bin2hex(hex, sizeof hex, digest->bytes, sizeof digest->bytes));
}

void facts_open(facts *f, const char *key, fact_group_kind kind) {
    size_t start = f->out->size;
    start_item(f, key, false);
    display_literal(f->out, !f->json ? "" : kind == GROUP_OBJECT ? "{" : "[");
    f->groups[++f->depth] = (fact_group){.kind = kind, .start = start};
}

void facts_close(facts *f) {
    fact_group group = f->groups[f->depth--];
    if (f->json) {
        display_literal(f->out, group.kind == GROUP_OBJECT ? "}" : "]");
    } else if (group.items == 0 && !f->out->failed) {
        writer_rewind(f->out, group.start);
    } else if (group.kind == GROUP_NAMES && group.items > MOST_NAMES_SHOWN) {
        write_text(f->out, " and %zu more", group.items - MOST_NAMES_SHOWN);
    }
}
