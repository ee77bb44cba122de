// The container of .r1cs, .wtns and .ptau files: a magic, a version, and typed sections in any
// order.
#pragma once

#include "base/bytes.h"

// Bytes to be read at any offset: in memory, or in a file that may be too large to load.
typedef struct {
    const char *name;
    const uint8_t *data; // NULL for a file
    int file;
    size_t size;
} byte_source;

// All the bytes of `contents`, wherever it stands. It needs no closing.
byte_source byte_source_of(const reader *contents);
MUST_CHECK origami_status byte_source_open(const char *path, byte_source *source,
                                           origami_error *err);
void byte_source_close(byte_source *source);
MUST_CHECK origami_status byte_source_read(const byte_source *source, size_t offset, void *bytes,
                                           size_t size, origami_error *err);

// Sections of a higher type are skipped.
enum { SECTION_TYPES = 16 };

// Where a section's body lies. `start` is 0 if there is none.
typedef struct {
    size_t start, size;
} section;

// The parser. Its caller fetches each head, from a file or from a pipe, and passes over the bodies.
typedef struct {
    const char *name;
    uint32_t types; // Those from 1 to this may appear only once.
    uint32_t left;  // sections whose heads are yet to come
    bool seen[SECTION_TYPES];
} sections_parser;

enum { SECTIONS_HEAD_BYTES = 12 }; // of the file, and of each section

// Set `name` and `types` first. `offset` is where the head lies, for messages.
MUST_CHECK origami_status sections_parse_start(sections_parser *parser, const uint8_t *head,
                                               size_t offset, uint32_t newest, origami_error *err);
MUST_CHECK origami_status sections_parse_head(sections_parser *parser, const uint8_t *head,
                                              size_t offset, uint32_t *type, section *body,
                                              origami_error *err);

// An index of the sections, for a source that can be read in any order.
typedef struct {
    byte_source source;
    section of_type[SECTION_TYPES];
} sections;

// `magic` is "r1cs" or "ptau". Refuses another kind of file, a version above `newest`, a
// section that reaches past the end, and two sections of one type.
MUST_CHECK origami_status sections_index(const byte_source *source, const char *magic,
                                         uint32_t newest, sections *index, origami_error *err);
// A section that must be there. `what` names it in the message: "header".
MUST_CHECK origami_status sections_find(const sections *index, uint32_t type, const char *what,
                                        section *found, origami_error *err);
// The same as a reader, for a source in memory. Its offsets are those of the whole file.
MUST_CHECK origami_status sections_reader(const sections *index, uint32_t type, const char *what,
                                          reader *body, origami_error *err);
