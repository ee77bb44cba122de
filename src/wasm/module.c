#include "wasm/module.h"

#include <string.h>

#include "wasm/numbers.h"
#include "wasm/translate.h"

enum { CUSTOM, TYPES, IMPORTS, FUNCTIONS, TABLES, MEMORIES, EXPORTS = 7, ELEMENTS = 9, CODE, DATA };
enum { FUNCTION_TYPE = 0x60, FUNCTION_KIND = 0, FUNCTION_REFERENCE = 0x70, FUNCTION_NAMES = 1 };
enum { MAX_PARAMETERS = 16, MAX_FUNCTIONS = 1 << 20 };

typedef struct {
    wasm_module *module;
    arena *owner;
    size_t bodies; // translated so far
} loader;

// Reads one entry of a section.
typedef origami_status entry_fn(reader *in, loader *l, origami_error *err);

bool wasm_has_magic(const uint8_t *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "\0asm", 4) == 0;
}

// A length, and a reader of that many bytes, which `in` passes over.
static origami_status read_part(reader *in, reader *part, origami_error *err) {
    uint32_t size;
    const uint8_t *bytes;
    TRY(wasm_read_below(in, UINT64_MAX, &size, err));
    *part = *in;
    TRY(read_view(in, size, &bytes, err));
    part->size = in->at;
    return ORIGAMI_OK;
}

static origami_status read_name(reader *in, arena *owner, const char **name, origami_error *err) {
    reader text;
    TRY(read_part(in, &text, err));
    return arena_string(owner, (const char *)text.data + text.at, reader_left(&text), name, err);
}

static origami_status expect(reader *in, uint8_t wanted, const char *what, origami_error *err) {
    uint8_t found;
    TRY(read_u8(in, &found, err));
    return found == wanted ? ORIGAMI_OK : READ_FAULT(in, err, "circom writes %s here", what);
}

static origami_status read_type(reader *in, loader *l, origami_error *err) {
    wasm_type type;
    const uint8_t *kinds;
    TRY(expect(in, FUNCTION_TYPE, "a function's type", err));
    TRY(wasm_read_below(in, MAX_PARAMETERS + 1, &type.parameters, err));
    TRY(read_view(in, type.parameters, &kinds, err));
    TRY(wasm_read_below(in, 2, &type.results, err));
    TRY(read_view(in, type.results, &kinds, err));
    PUSH(l->owner, l->module->types, type);
    return ORIGAMI_OK;
}

static origami_status read_function(reader *in, loader *l, origami_error *err) {
    uint32_t type;
    TRY(wasm_read_below(in, l->module->types.count, &type, err));
    PUSH(l->owner, l->module->functions,
         (wasm_function){.name = "", .type = l->module->types.items[type]});
    return ORIGAMI_OK;
}

static origami_status read_import(reader *in, loader *l, origami_error *err) {
    reader source;
    const char *name;
    TRY(read_part(in, &source, err));
    TRY(read_name(in, l->owner, &name, err));
    TRY(expect(in, FUNCTION_KIND, "a function's import", err));
    TRY(read_function(in, l, err));
    l->module->functions.items[l->module->imports++].name = name;
    return ORIGAMI_OK;
}

// The least size of a table or a memory. The machine has its own limit on growth.
static origami_status read_limits(reader *in, uint32_t most, uint32_t *least, origami_error *err) {
    uint32_t has_maximum, maximum;
    TRY(wasm_read_below(in, 2, &has_maximum, err));
    TRY(wasm_read_below(in, most + 1, least, err));
    return has_maximum ? wasm_read_below(in, UINT64_MAX, &maximum, err) : ORIGAMI_OK;
}

static origami_status read_table(reader *in, loader *l, origami_error *err) {
    uint32_t size;
    TRY(expect(in, FUNCTION_REFERENCE, "a table of functions", err));
    TRY(read_limits(in, MAX_FUNCTIONS, &size, err));
    while (l->module->table.count < size) {
        PUSH(l->owner, l->module->table, ORIGAMI_NONE);
    }
    return ORIGAMI_OK;
}

static origami_status read_memory(reader *in, loader *l, origami_error *err) {
    return read_limits(in, WASM_MAX_PAGES, &l->module->pages, err);
}

static origami_status read_export(reader *in, loader *l, origami_error *err) {
    wasm_export entry;
    uint8_t kind;
    TRY(read_name(in, l->owner, &entry.name, err));
    TRY(read_u8(in, &kind, err));
    size_t bound = kind == FUNCTION_KIND ? l->module->functions.count : 1;
    TRY(wasm_read_below(in, bound, &entry.function, err));
    if (kind == FUNCTION_KIND) {
        PUSH(l->owner, l->module->exports, entry);
    }
    return ORIGAMI_OK;
}

// Where a segment of the table or of the memory starts. The long form names table or memory 0.
static origami_status read_place(reader *in, bool *is_long, uint32_t *place, origami_error *err) {
    int64_t number;
    *is_long = reader_left(in) > 0 && in->data[in->at] == 2;
    in->at += *is_long;
    TRY(expect(in, 0, "a segment with a fixed place", err));
    TRY(expect(in, WASM_I32_CONST, "a constant", err));
    TRY(wasm_read_signed(in, &number, err));
    *place = (uint32_t)number;
    return expect(in, WASM_END, "the end of a constant", err);
}

static origami_status read_elements(reader *in, loader *l, origami_error *err) {
    bool is_long;
    uint32_t place, count;
    TRY(read_place(in, &is_long, &place, err));
    TRY(is_long ? expect(in, FUNCTION_KIND, "functions", err) : ORIGAMI_OK);
    TRY(wasm_read_count(in, &count, err));
    if ((uint64_t)place + count > l->module->table.count) {
        return READ_FAULT(in, err, "these functions lie outside the table");
    }
    for (uint32_t i = 0; i < count; i++) {
        TRY(wasm_read_below(in, l->module->functions.count, &l->module->table.items[place + i],
                            err));
    }
    return ORIGAMI_OK;
}

static origami_status read_body(reader *in, loader *l, origami_error *err) {
    size_t number = l->module->imports + l->bodies++;
    reader body;
    if (number >= l->module->functions.count) {
        return READ_FAULT(in, err, "there is more code than there are functions");
    }
    TRY(read_part(in, &body, err));
    return wasm_translate(body, &l->module->functions.items[number], l->module, l->owner, err);
}

static origami_status read_data(reader *in, loader *l, origami_error *err) {
    bool is_long;
    uint32_t address;
    reader bytes;
    TRY(read_place(in, &is_long, &address, err));
    TRY(read_part(in, &bytes, err));
    if (address + reader_left(&bytes) > (size_t)l->module->pages * WASM_PAGE_BYTES) {
        return READ_FAULT(&bytes, err, "these data lie outside the memory");
    }
    PUSH(l->owner, l->module->segments,
         (wasm_segment){address, (uint32_t)reader_left(&bytes), bytes.data + bytes.at});
    return ORIGAMI_OK;
}

static origami_status read_function_name(reader *in, loader *l, origami_error *err) {
    uint32_t number;
    const char *name;
    TRY(wasm_read_below(in, l->module->functions.count, &number, err));
    TRY(read_name(in, l->owner, &name, err));
    if (number >= l->module->imports) {
        l->module->functions.items[number].name = name;
    }
    return ORIGAMI_OK;
}

static origami_status read_entries(reader *in, entry_fn *read, loader *l, origami_error *err) {
    uint32_t count;
    TRY(wasm_read_below(in, MAX_FUNCTIONS + 1, &count, err));
    for (uint32_t i = 0; i < count; i++) {
        TRY(read(in, l, err));
    }
    return read_end(in, err);
}

static origami_status read_custom(reader *in, loader *l, origami_error *err) {
    reader title;
    TRY(read_part(in, &title, err));
    bool is_names = reader_left(&title) == 4 && memcmp(title.data + title.at, "name", 4) == 0;
    while (is_names && reader_left(in) > 0) {
        uint8_t kind;
        reader names;
        TRY(read_u8(in, &kind, err));
        TRY(read_part(in, &names, err));
        TRY(kind == FUNCTION_NAMES ? read_entries(&names, read_function_name, l, err) : ORIGAMI_OK);
    }
    return ORIGAMI_OK;
}

// Each may come once, and in this order, so that what was checked against an earlier one stays so.
static origami_status read_sections(reader *file, loader *l, origami_error *err) {
    static entry_fn *const readers[] = {
        [TYPES] = read_type,        [IMPORTS] = read_import,  [FUNCTIONS] = read_function,
        [TABLES] = read_table,      [MEMORIES] = read_memory, [EXPORTS] = read_export,
        [ELEMENTS] = read_elements, [CODE] = read_body,       [DATA] = read_data,
    };
    for (uint8_t last = CUSTOM, kind; reader_left(file) > 0;) {
        reader section;
        TRY(read_u8(file, &kind, err));
        if (kind != CUSTOM && (kind <= last || kind >= COUNT_OF(readers) || !readers[kind])) {
            return READ_FAULT(file, err, "circom never writes section %u here", kind);
        }
        TRY(read_part(file, &section, err));
        TRY(kind == CUSTOM ? read_custom(&section, l, err)
                           : read_entries(&section, readers[kind], l, err));
        last = kind == CUSTOM ? last : kind;
    }
    return ORIGAMI_OK;
}

origami_status wasm_module_read(reader file, arena *owner, wasm_module *module,
                                origami_error *err) {
    *module = (wasm_module){0};
    if (!wasm_has_magic(file.data, file.size)) {
        return FAIL(err, ORIGAMI_INVALID, "%s: this is not WebAssembly (.wasm)", file.name);
    }
    uint32_t head[2];
    TRY(read_bytes(&file, head, sizeof head, err));
    if (head[1] != 1) {
        return READ_FAULT(&file, err, "it has version %u of WebAssembly, not 1", head[1]);
    }
    loader l = {.module = module, .owner = owner};
    TRY(read_sections(&file, &l, err));
    return module->imports + l.bodies == module->functions.count
               ? ORIGAMI_OK
               : READ_FAULT(&file, err, "a function has no code");
}

uint32_t wasm_module_export(const wasm_module *module, const char *name) {
    for (size_t i = 0; i < module->exports.count; i++) {
        if (strcmp(module->exports.items[i].name, name) == 0) {
            return module->exports.items[i].function;
        }
    }
    return ORIGAMI_NONE;
}
