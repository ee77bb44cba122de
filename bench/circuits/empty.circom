pragma circom 2.0.0;

// Next to no work, so that a step costs what its recursion does.
template FifthPower() {
    signal input before;
    signal output after;

    signal square <== before * before;
    signal fourth <== square * square;
    after <== fourth * before + 1;
}

component main {public [before]} = FifthPower();
