// What the other options come to in a recursive run.
#include "api/options.h"
#include "recursion/setup.h"

origami_status options_settle_recursion(options_in_force *chosen, origami_error *err) {
    if (!chosen->recursive) {
        return ORIGAMI_OK;
    }
    if (chosen->scheme == ORIGAMI_SCHEME_ORIGAMI || chosen->final == ORIGAMI_FINAL_REVEAL) {
        return FAIL(err, ORIGAMI_INVALID,
                    "a recursive proof needs the scheme protostar, and cannot be --final reveal");
    }
    chosen->scheme = ORIGAMI_SCHEME_PROTOSTAR;
    chosen->lookup = recursion_lookup(chosen->lookup);
    return ORIGAMI_OK;
}

origami_status options_refuse_risks_on_evm(const options_in_force *chosen, origami_error *err) {
    return chosen->allow_unbound_chains
               ? FAIL(err, ORIGAMI_INVALID,
                      "--allow-unbound-chains is not for the EVM: the contract could be deceived")
               : ORIGAMI_OK;
}
