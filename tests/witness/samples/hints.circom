pragma circom 2.2.0;

// Every operator, and each way in which a hint can depend on the inputs.

function ones(x) {
    var count = 0;
    while (x != 0) {
        count += x & 1;
        x = x >> 1;
    }
    return count;
}

function order(a, b) {
    if (a < b) {
        return [a, b];
    }
    return [b, a];
}

function triangle(n) {
    if (n == 0) {
        return 0;
    }
    return n + triangle(n - 1);
}

function clamp(x, most) {
    var result = x;
    if (x > most) {
        result = most;
    } else if (x < 0) {
        result = 0;
    }
    return result;
}

function announce(x) {
    log("odd", x);
    return x;
}

template Operators() {
    signal input a;
    signal input b;
    signal output out[23];
    out <-- [a + b, a - b, a * b, a / b, a ** b, a << b, a >> b, a & b, a | b, a ^ b, -a, ~a, !a,
        a && b, a || b, a == b, a != b, a < b, a > b, a <= b, a >= b, b != 0 ? a \ b : 1,
        b != 0 ? a % b : 2];
}

template Square() {
    signal input in;
    signal output out <== in * in;
}

template Pick() {
    signal input items[3];
    signal input place;
    signal picked <-- items[place % 3];
    signal square <== Square()(picked);
    signal output out <== square + 1;
}

template Branches() {
    signal input a;
    signal input b;
    signal output out[5];
    signal output sometimes;
    var x = 1;
    var pair[2] = [a, 5];
    if (a & 1) {
        x = announce(a & 7);
        if (b & 1) {
            pair = order(a, b);
            sometimes <-- b;
        } else {
            x *= 3;
            assert(b != 6);
        }
    } else {
        x = b != 0 ? ones(b) : clamp(a, 100);
    }
    out <-- [x, pair[0], pair[1], triangle(a & 7), clamp(b, 9)];
}

template Hints() {
    signal input a;
    signal input b;
    signal input same[2];
    signal output operators[23] <== Operators()(a, b);
    signal output picked <== Pick()([a, b, 7], b);
    signal output again <== Pick()([picked, 0, a], a);
    signal output branches[5];
    signal output sometimes;
    (branches, sometimes) <== Branches()(a, b);
    same === [a, b];
}

component main = Hints();
