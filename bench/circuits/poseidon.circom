pragma circom 2.0.0;

include "circomlib/circuits/poseidon.circom";

// Absorbs `count` private values into the state, with a hash for each.
template Absorb(count) {
    signal input before;
    signal input values[count];
    signal output after;

    component hashes[count];
    for (var i = 0; i < count; i++) {
        hashes[i] = Poseidon(2);
        hashes[i].inputs[0] <== i == 0 ? before : hashes[i - 1].out;
        hashes[i].inputs[1] <== values[i];
    }
    after <== hashes[count - 1].out;
}

// The most hashes that fit in 2^16 constraints.
component main {public [before]} = Absorb(126);
