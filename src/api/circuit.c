// The public functions on circuits.
#include "api/circuit.h"

#include <string.h>
#include <sys/stat.h>

#include "base/envelope.h"
#include "base/file.h"
#include "circom/r1cs.h"
#include "circom/snarkjs.h"
#include "circuit/builder.h"
#include "ori/ori.h"
#include "report/identify.h"
#include "store/circuit_file.h"

enum { START_BYTES = 1 << 16 }; // enough to tell what a file is

// Names the files of other tools that people give by mistake.
static const char *foreign_kind(const reader *file) {
    static const struct {
        const char *start;
        size_t length;
        const char *name;
    } kinds[] = {
        {"wtns", 4, "a witness (.wtns), which is a trace"},
        {"ptau", 4, "a powers-of-tau file (.ptau)"},
        {"zkey", 4, "a snarkjs key (.zkey)"},
        {"\0asm", 4, "WebAssembly (.wasm)"},
        {"pragma circom", 13, "circom source, which 'circom --r1cs' compiles"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (file->size >= kinds[i].length &&
            memcmp(file->data, kinds[i].start, kinds[i].length) == 0) {
            return kinds[i].name;
        }
    }
    return snarkjs_is_r1cs(file->data, file->size)
               ? "snarkjs's JSON export of a .r1cs (give the .r1cs itself)"
               : NULL;
}

static origami_status refuse_other_kinds(const reader *file, origami_error *err) {
    file_kind kind = file_kind_of(file->data, file->size);
    if (kind != FILE_CIRCUIT && kind != FILE_FOREIGN) {
        return FAIL(err, ORIGAMI_INVALID, "%s: this is a %s, not a circuit", file->name,
                    file_kind_name(kind));
    }
    const char *foreign = foreign_kind(file);
    return foreign
               ? FAIL(err, ORIGAMI_INVALID, "%s: this is %s, not a circuit", file->name, foreign)
               : ORIGAMI_OK;
}

origami_status circuit_check_size(const reader *start, size_t size, origami_error *err) {
    TRY(refuse_other_kinds(start, err));
    bool is_text = file_kind_of(start->data, start->size) == FILE_FOREIGN &&
                   !r1cs_has_magic(start->data, start->size);
    return is_text ? ori_check_size(start->name, size, err) : ORIGAMI_OK;
}

// Text that is no circuit may be a trace: the arguments were swapped.
static origami_status load_text(const reader *file, const options_in_force *chosen,
                                origami_circuit **circuit, origami_error *err) {
    SECRET_SCRATCH(scratch);
    stream start;
    file_kind kind;
    origami_status status = ori_load(file, &chosen->warnings, circuit, err);
    if (status == ORIGAMI_INVALID &&
        stream_of(file->data, min_size(file->size, START_BYTES), file->name, &scratch, &start,
                  NULL) == ORIGAMI_OK &&
        identify_stream(&start, &kind, NULL) == ORIGAMI_OK && kind == FILE_TRACE) {
        error_prefix(err,
                     "%s: this looks like a trace, and the circuit must come first. As a circuit: ",
                     file->name);
    }
    return status;
}

origami_status circuit_from_file(const reader *file, const options_in_force *chosen,
                                 origami_circuit **circuit, origami_error *err) {
    *circuit = NULL;
    TRY(refuse_other_kinds(file, err));
    if (file_kind_of(file->data, file->size) == FILE_CIRCUIT) {
        return circuit_file_read(*file, &chosen->warnings, circuit, err);
    }
    if (r1cs_has_magic(file->data, file->size)) {
        r1cs_chaining chaining = {chosen->chain, chosen->chain_signals, chosen->chain_signal_count};
        return r1cs_load(file, &chaining, &chosen->warnings, circuit, err);
    }
    return load_text(file, chosen, circuit, err);
}

origami_status origami_circuit_load(const char *path, const origami_options *options,
                                    origami_circuit **circuit, origami_error *err) {
    SCRATCH(scratch);
    options_in_force chosen;
    reader file;
    *circuit = NULL;
    TRY(options_begin(options, &chosen, err));
    struct stat facts;
    if (stat(path, &facts) == 0 && S_ISREG(facts.st_mode)) {
        TRY(file_read_start(path, START_BYTES, &scratch, &file, err));
        TRY(circuit_check_size(&file, (size_t)facts.st_size, err));
    }
    TRY(file_read(path, &scratch, &file, err));
    return circuit_from_file(&file, &chosen, circuit, err);
}

origami_status origami_circuit_parse(const char *text, size_t size, const char *name,
                                     const origami_options *options, origami_circuit **circuit,
                                     origami_error *err) {
    options_in_force chosen;
    reader file = reader_of(text, size, name);
    *circuit = NULL;
    TRY(options_begin(options, &chosen, err));
    return ori_load(&file, &chosen.warnings, circuit, err);
}

origami_status origami_circuit_save(const origami_circuit *circuit, origami_buffer *bytes,
                                    origami_error *err) {
    SCRATCH_WRITER(out);
    *bytes = (origami_buffer){0};
    TRY(circuit_file_write(circuit, &out, err));
    return writer_hand_over(&out, bytes, err);
}

void origami_circuit_free(origami_circuit *circuit) {
    circuit_free(circuit);
}

uint32_t origami_circuit_parts(const origami_circuit *circuit) {
    return (uint32_t)circuit->parts.count;
}

static const part *part_at(const origami_circuit *circuit, uint32_t number) {
    return number < circuit->parts.count ? &circuit->parts.items[number] : NULL;
}

const char *origami_circuit_part_name(const origami_circuit *circuit, uint32_t number) {
    const part *p = part_at(circuit, number);
    return p ? p->name : NULL;
}

size_t origami_circuit_trace_rows(const origami_circuit *circuit, uint32_t number) {
    const part *p = part_at(circuit, number);
    return p ? p->trace_rows : 0;
}

origami_column origami_circuit_column(const origami_circuit *circuit, uint32_t number,
                                      const char *name) {
    const part *p = part_at(circuit, number);
    for (origami_column i = 0; p && i < p->columns.count; i++) {
        if (p->columns.items[i].kind != COLUMN_MAP && strcmp(p->columns.items[i].name, name) == 0) {
            return i;
        }
    }
    return ORIGAMI_NONE;
}

bool origami_circuit_is_across_steps(const origami_circuit *circuit) {
    return circuit->across;
}

bool origami_circuit_carries(const origami_circuit *circuit) {
    return circuit->carries;
}
