#include "io/sections.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/envelope.h"

enum { TAG_BYTES = 4 };

byte_source byte_source_of(const reader *contents) {
    return (byte_source){contents->name, contents->data, -1, contents->size};
}

origami_status byte_source_open(const char *path, byte_source *source, origami_error *err) {
    // Without O_NONBLOCK, opening a pipe would wait for a writer.
    *source = (byte_source){.name = path, .file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    struct stat facts;
    if (source->file < 0 || fstat(source->file, &facts) != 0) {
        return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot open it: %s", path, strerror(errno));
    }
    if (!S_ISREG(facts.st_mode)) {
        return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot read it: it is not a regular file", path);
    }
    source->size = (size_t)facts.st_size;
    return ORIGAMI_OK;
}

void byte_source_close(byte_source *source) {
    if (source->file >= 0) {
        close(source->file);
        source->file = -1;
    }
}

origami_status byte_source_read(const byte_source *source, size_t offset, void *bytes, size_t size,
                                origami_error *err) {
    if (offset > source->size || size > source->size - offset) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: offset %zu: it ends too early: %zu bytes are wanted, and %zu left",
                    source->name, offset, size, source->size - min_size(offset, source->size));
    }
    if (source->data) {
        memcpy(bytes, source->data + offset, size);
        return ORIGAMI_OK;
    }
    for (size_t done = 0; done < size;) {
        ssize_t got =
            pread(source->file, (uint8_t *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0 || (got < 0 && errno != EINTR)) {
            return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot read it: %s", source->name,
                        got == 0 ? "it has become shorter" : strerror(errno));
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return ORIGAMI_OK;
}

// Adds to the message what a file with these first bytes is, if we can tell.
static void guess_kind(const uint8_t *start, size_t size, origami_error *err) {
    static const char *const tags[] = {"r1cs", "wtns", "ptau", "zkey"};
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        if (memcmp(start, tags[i], TAG_BYTES) == 0) {
            error_append(err, ": it is a .%s file", tags[i]);
        }
    }
    if (file_kind_of(start, size) != FILE_FOREIGN) {
        error_append(err, ": it is an Origami %s", file_kind_name(file_kind_of(start, size)));
    } else if (start[strspn((const char *)start, " \t\r\n")] == '<') {
        error_append(err, ": it looks like a web page, perhaps from a download that failed");
    } else if (size == 0) {
        error_append(err, ": it is empty");
    }
}

static origami_status check_magic(const byte_source *source, const char *magic,
                                  origami_error *err) {
    uint8_t start[64] = {0};
    size_t size = min_size(source->size, sizeof start - 1);
    TRY(byte_source_read(source, 0, start, size, err));
    if (memcmp(start, magic, TAG_BYTES) == 0) {
        return ORIGAMI_OK;
    }
    error_set(err, "%s: offset 0: this is not a .%s file", source->name, magic);
    guess_kind(start, size, err);
    return ORIGAMI_INVALID;
}

origami_status sections_parse_start(sections_parser *parser, const uint8_t *head, size_t offset,
                                    uint32_t newest, origami_error *err) {
    uint32_t version;
    memcpy(&version, head + TAG_BYTES, sizeof version);
    memcpy(&parser->left, head + TAG_BYTES + sizeof version, sizeof parser->left);
    if (version > newest) {
        return FAIL(err, ORIGAMI_INVALID,
                    "%s: offset %zu: the .%.4s file has version %u, and Origami reads up to %u",
                    parser->name, offset + TAG_BYTES, (const char *)head, version, newest);
    }
    return ORIGAMI_OK;
}

origami_status sections_parse_head(sections_parser *parser, const uint8_t *head, size_t offset,
                                   uint32_t *type, section *body, origami_error *err) {
    uint64_t size;
    memcpy(type, head, sizeof *type);
    memcpy(&size, head + sizeof *type, sizeof size);
    *body = (section){offset + SECTIONS_HEAD_BYTES, size};
    parser->left--;
    if (*type == 0 || *type > parser->types) {
        return ORIGAMI_OK;
    }
    if (parser->seen[*type]) {
        return FAIL(err, ORIGAMI_INVALID, "%s: offset %zu: section %u appears twice", parser->name,
                    offset, *type);
    }
    parser->seen[*type] = true;
    return ORIGAMI_OK;
}

origami_status sections_index(const byte_source *source, const char *magic, uint32_t newest,
                              sections *index, origami_error *err) {
    *index = (sections){.source = *source};
    sections_parser parser = {.name = source->name, .types = SECTION_TYPES - 1};
    uint8_t head[SECTIONS_HEAD_BYTES];
    TRY(check_magic(source, magic, err));
    TRY(byte_source_read(source, 0, head, sizeof head, err));
    TRY(sections_parse_start(&parser, head, 0, newest, err));
    for (size_t at = sizeof head; parser.left > 0;) {
        uint32_t type;
        section body;
        TRY(byte_source_read(source, at, head, sizeof head, err));
        TRY(sections_parse_head(&parser, head, at, &type, &body, err));
        if (body.size > source->size - body.start) {
            return FAIL(
                err, ORIGAMI_INVALID,
                "%s: offset %zu: it ends too early: section %u has %zu bytes, and %zu are left",
                source->name, at, type, body.size, source->size - body.start);
        }
        if (type < SECTION_TYPES) {
            index->of_type[type] = body;
        }
        at = body.start + body.size;
    }
    return ORIGAMI_OK;
}

origami_status sections_find(const sections *index, uint32_t type, const char *what, section *found,
                             origami_error *err) {
    *found = index->of_type[type];
    if (found->start == 0) {
        return FAIL(err, ORIGAMI_INVALID, "%s: it lacks section %u, the %s", index->source.name,
                    type, what);
    }
    return ORIGAMI_OK;
}

origami_status sections_reader(const sections *index, uint32_t type, const char *what, reader *body,
                               origami_error *err) {
    section found;
    TRY(sections_find(index, type, what, &found, err));
    *body = reader_of(index->source.data, found.start + found.size, index->source.name);
    body->at = found.start;
    return ORIGAMI_OK;
}
