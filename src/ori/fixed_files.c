// Fixed columns from CSV files. They wait until their values are needed, so that all those of one
// file can be read in one pass.
#include "ori/interpreter.h"

#include <string.h>

#include "io/csv_columns.h"

static bool is_same_path(const ori_interpreter *r, const syntax_node *a, const syntax_node *b) {
    const char *text = r->file->text;
    return a->length == b->length && memcmp(text + a->at, text + b->at, a->length) == 0;
}

// The path as it is seen from the circuit's folder.
static origami_status find_path(const ori_interpreter *r, const syntax_node *path, writer *whole,
                                origami_error *err) {
    const char *slash = strrchr(r->file->name, '/');
    if (slash && r->file->text[path->at] != '/') {
        write_bytes(whole, r->file->name, (size_t)(slash + 1 - r->file->name));
    }
    write_text(whole, "%.*s", TEXT_OF(r, path));
    return writer_status(whole, err);
}

// Puts the warning at the column's statement.
#define WARN_OF(r, column, ...)                                                                    \
    do {                                                                                           \
        uint32_t place = (r)->out.place;                                                           \
        (r)->out.place = (column)->given->left->at;                                                \
        warning(&(r)->out.warnings, __VA_ARGS__);                                                  \
        (r)->out.place = place;                                                                    \
    } while (0)

static origami_status fill_rests(ori_interpreter *r, const ori_fixed_column *columns,
                                 const csv_columns *file, origami_error *err) {
    if (file->blank_line > 0) {
        WARN_OF(r, columns,
                "%s:%zu: the empty line is skipped, so the values below it move up a row: write 0 "
                "if that is meant",
                file->path, file->blank_line);
    }
    for (size_t i = 0; i < file->width; i++) {
        TRY(ori_fill_rest(r, &columns[i], file->columns[i].count, err));
        if (file->columns[i].count == 0) {
            WARN_OF(r, &columns[i], "%s:%zu: the column '%s' has no values below its name",
                    file->path, file->header_line, columns[i].name);
        }
    }
    return ORIGAMI_OK;
}

static origami_status read_alone(ori_interpreter *r, const ori_fixed_column *columns,
                                 csv_columns file, size_t number, origami_error *err) {
    file.columns += number;
    file.width = 1;
    TRY_AT(r, columns[number].given->left, csv_columns_read(&file, err));
    return fill_rests(r, &columns[number], &file, err);
}

static origami_status read_file(ori_interpreter *r, const ori_fixed_column *columns, size_t width,
                                origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_WRITER(path);
    TRY(find_path(r, columns[0].given->left, &path, err));
    csv_columns file = {.path = (const char *)path.data, .width = width, .most = r->out.part->rows};
    NEW(&scratch, file.columns, width);
    for (size_t i = 0; i < width; i++) {
        file.columns[i] = (csv_column){.name = columns[i].name, .values = columns[i].values};
    }
    if (width > 1 && csv_columns_read(&file, err) == ORIGAMI_OK) {
        return fill_rests(r, columns, &file, err);
    }
    // Columns may do alone what they cannot together, such as share a name but for its capitals.
    // Most often one is at fault either way, so that one goes first.
    for (size_t i = 0; i < width; i++) {
        TRY(read_alone(r, columns, file, (file.culprit + i) % width, err));
    }
    return ORIGAMI_OK;
}

origami_status ori_fill_from_files(ori_interpreter *r, origami_error *err) {
    SCRATCH(scratch);
    ori_fixed_column *unread = r->part.unread.items;
    LIST(ori_fixed_column) same = {0};
    while (r->part.unread.count > 0) {
        const syntax_node *path = unread[0].given->left;
        size_t others = 0;
        same.count = 0;
        for (size_t i = 0; i < r->part.unread.count; i++) {
            if (i == 0 || is_same_path(r, path, unread[i].given->left)) {
                PUSH(&scratch, same, unread[i]);
            } else {
                unread[others++] = unread[i];
            }
        }
        r->part.unread.count = others;
        TRY(read_file(r, same.items, same.count, err));
    }
    return ORIGAMI_OK;
}
