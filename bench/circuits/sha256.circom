pragma circom 2.0.0;

include "circomlib/circuits/sha256/sha256.circom";

// Hashes the 256 bits of the state once.
template HashState() {
    signal input before[256];
    signal output after[256];

    component hash = Sha256(256);
    hash.in <== before;
    after <== hash.out;
}

component main {public [before]} = HashState();
