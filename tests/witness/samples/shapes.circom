pragma circom 2.2.0;

bus Point() {
    signal x;
    signal y;
}

template Bits(n) {
    signal input in;
    signal output out[n];
    var sum = 0;
    for (var i = 0; i < n; i++) {
        out[i] <-- (in >> i) & 1;
        out[i] * (out[i] - 1) === 0;
        sum += out[i] * 2 ** i;
    }
    sum === in;
}

// Inputs of every shape, a bus to chain, and an output that nothing constrains.
template Walk() {
    input Point() place;
    signal input fare;
    input Point() moves[2];
    signal input grid[2][2];
    signal input nothing[0];
    signal output sum;
    output Point() next;
    signal output loose;

    assert(fare != 13);
    component small = Bits(8);
    small.in <== fare;
    next.x <== place.x + moves[0].x + moves[1].x;
    next.y <== place.y + moves[0].y * moves[1].y;
    sum <== grid[0][0] + 2 * grid[0][1] + 3 * grid[1][0] + 4 * grid[1][1];
    loose <-- 100 \ (fare - 7);
    log("fare", fare);
}

component main {public [place, fare]} = Walk();
