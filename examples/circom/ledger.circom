pragma circom 2.0.0;

include "circomlib/circuits/bitify.circom";
include "circomlib/circuits/poseidon.circom";

// One private entry in an account that is never overdrawn.
template Entry() {
    // The state. Each step's outputs become the next one's public inputs, in this order.
    signal input balance;
    signal input history;
    signal output newBalance;
    signal output newHistory;

    signal input amount;
    signal input isDeposit;
    signal input salt;

    isDeposit * (1 - isDeposit) === 0;
    component amountBits = Num2Bits(16);
    amountBits.in <== amount;

    newBalance <== balance + (2 * isDeposit - 1) * amount;
    component balanceBits = Num2Bits(32);
    balanceBits.in <== newBalance;

    component hash = Poseidon(4);
    hash.inputs <== [history, amount, isDeposit, salt];
    newHistory <== hash.out;
}

component main {public [balance, history]} = Entry();
