pragma circom 2.2.0;

function deep(n) {
    var ballast[60];
    if (n == 0) {
        return 0;
    }
    return 1 + deep(n - 1);
}

// Its own loop depends on an input, and for an odd one, never ends.
template Endless() {
    signal input even;
    signal input depth;
    signal output out[2];
    var count = 0;
    for (var left = even; left != 0; left -= 2) {
        count++;
    }
    out <-- [count, deep(depth)];
}

component main = Endless();
