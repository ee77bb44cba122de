// Writes the key and the proofs of toy.h to the working directory, for the tests of the contract.
#include "evm/toy.h"

int main(void) {
    static const char *const names[TOY_KINDS] = {"true.proof", "false-pair.proof",
                                                 "false-witness.proof"};
    SCRATCH_WRITER(out);
    toy t;
    toy_init(&t);
    key_write_evm(&out, &t.key);
    save_bytes("toy.key", out.data, out.size);
    for (toy_kind kind = 0; kind < TOY_KINDS; kind++) {
        writer_rewind(&out, 0);
        toy_prove(&t, kind, &out);
        save_bytes(names[kind], out.data, out.size);
    }
    evm_circuit_release(&t.circuit);
    return 0;
}
