pragma circom 2.0.0;

include "circomlib/circuits/bitify.circom";
include "circomlib/circuits/sha256/sha256.circom";

// The step of sha256.circom, with its 256 bits carried as two values.
template HashPackedState() {
    signal input before[2];
    signal output after[2];

    component hash = Sha256(256);
    component unpack[2];
    component pack[2];
    for (var half = 0; half < 2; half++) {
        unpack[half] = Num2Bits(128);
        unpack[half].in <== before[half];
        for (var i = 0; i < 128; i++) {
            hash.in[128 * half + i] <== unpack[half].out[i];
        }
    }
    for (var half = 0; half < 2; half++) {
        pack[half] = Bits2Num(128);
        for (var i = 0; i < 128; i++) {
            pack[half].in[i] <== hash.out[128 * half + i];
        }
        after[half] <== pack[half].out;
    }
}

component main {public [before]} = HashPackedState();
