pragma circom 2.2.0;

// A chain's step with a public message.
template Step() {
    signal input step_in;
    signal input msg;
    signal output step_out;
    step_out <== step_in * step_in + msg;
}

component main {public [step_in, msg]} = Step();
