// What proving a circuit recursively costs.
#include "evm/circuit.h"
#include "fold/header.h"
#include "report/describe/describe.h"

origami_status describe_recursion(facts *f, const origami_circuit *circuit, origami_lookup argument,
                                  origami_final final, origami_error *err) {
    SCRATCH(scratch);
    lowered_circuit low;
    recursion_size size;
    recursion_cost cost;
    TRY(lower_circuit(circuit, argument, &scratch, &low, err));
    TRY(recursion_size_for(&low.set, &size, err));
    TRY(recursion_cost_of(&low.set, size, &cost, err));
    size_t most_rows = size.rows, most_values = 0;
    for (size_t i = 0; i < low.set.count; i++) {
        most_rows = max_size(most_rows, low.set.parts[i].rows);
        most_values = max_size(most_values, low.set.parts[i].public_values);
    }
    evm_size evm = {0};
    TRY(final == ORIGAMI_FINAL_EVM ? evm_size_for(&low.set, size, &evm, err) : ORIGAMI_OK);
    most_rows = max_size(most_rows, evm.most_rows);
    facts_open(f, "recursion", GROUP_OBJECT);
    fact_text(f, "scheme", header_scheme_name(ORIGAMI_SCHEME_PROTOSTAR));
    fact_text(f, "lookup", header_lookup_name(argument));
    fact_number(f, "rows", size.rows);
    fact_number(f, "steps_in_a_batch", size.slots);
    fact_number(f, "commitments_of_a_step", cost.points);
    facts_open(f, "proof_bytes", GROUP_OBJECT);
    fact_number(f, "pedersen", cost.pedersen_bytes);
    fact_number(f, "kzg", cost.kzg_bytes);
    facts_close(f);
    fact_number(f, "list_bytes_of_a_step",
                most_values * FR_BYTES + (low.set.count > 1 ? sizeof(uint32_t) : 0));
    if (final == ORIGAMI_FINAL_EVM) {
        fact_number(f, "wrapping_rows", evm.rows);
    }
    fact_number(f, "setup_power", (uint64_t)__builtin_ctzll(most_rows));
    facts_close(f);
    return ORIGAMI_OK;
}
