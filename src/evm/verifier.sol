// SPDX-License-Identifier: MIT OR Apache-2.0
// Made by `origami solidity`, for one circuit and one setup. Compile it with the optimizer.
// The protocol is in docs/formats/evm.md of Origami, and what it trusts in docs/security.md.
pragma solidity ^0.8.24;

// ---- The key: all that differs from one circuit to the next ----

// Binds the circuit, the wrapping circuit and the setup.
uint256 constant CONTEXT = 0; // filled in
// How many values `start` has, and `end`.
uint256 constant CHAIN_VALUES = 0; // filled in
// 1 if the steps have public values or are of several circuits. If not, the digest is 0.
uint256 constant HAS_LIST = 0; // filled in

// The wrapping circuit has n = 2^ROW_BITS rows, and row j is at ROOT^j.
uint256 constant ROW_BITS = 0; // filled in
uint256 constant ROWS_INVERSE = 0; // filled in
uint256 constant ROOT = 0; // filled in
// ROOT^-20
uint256 constant FIRST_ROTATION = 0; // filled in
// Piece k is the quotient where X^n is FIRST_NODE^(k + 1). The weights interpolate between those.
uint256 constant FIRST_NODE = 0; // filled in
uint256 constant NODE_WEIGHT_0 = 0; // filled in
uint256 constant NODE_WEIGHT_1 = 0; // filled in
uint256 constant NODE_WEIGHT_2 = 0; // filled in
uint256 constant NODE_WEIGHT_3 = 0; // filled in
uint256 constant NODE_WEIGHT_4 = 0; // filled in

// The setup's secret times the generator of G2.
uint256 constant TAU_X_IMAGINARY = 0; // filled in
uint256 constant TAU_X_REAL = 0; // filled in
uint256 constant TAU_Y_IMAGINARY = 0; // filled in
uint256 constant TAU_Y_REAL = 0; // filled in

// The commitments to the wrapping circuit's fixed columns, and to its permutation.
uint256 constant CONSTANTS_X = 0; // filled in
uint256 constant CONSTANTS_Y = 0; // filled in
uint256 constant IS_GATE_X = 0; // filled in
uint256 constant IS_GATE_Y = 0; // filled in
uint256 constant IS_MIX_X = 0; // filled in
uint256 constant IS_MIX_Y = 0; // filled in
uint256 constant IS_FULL_ROUND_X = 0; // filled in
uint256 constant IS_FULL_ROUND_Y = 0; // filled in
uint256 constant IS_PARTIAL_ROUNDS_X = 0; // filled in
uint256 constant IS_PARTIAL_ROUNDS_Y = 0; // filled in
uint256 constant RANGE_X = 0; // filled in
uint256 constant RANGE_Y = 0; // filled in
uint256 constant IS_BLOCK_X = 0; // filled in
uint256 constant IS_BLOCK_Y = 0; // filled in
uint256 constant COEFFICIENTS_X = 0; // filled in
uint256 constant COEFFICIENTS_Y = 0; // filled in
uint256 constant TAGS_X = 0; // filled in
uint256 constant TAGS_Y = 0; // filled in
uint256 constant IS_ADDITION_X = 0; // filled in
uint256 constant IS_ADDITION_Y = 0; // filled in
uint256 constant SIGMA_0_X = 0; // filled in
uint256 constant SIGMA_0_Y = 0; // filled in
uint256 constant SIGMA_1_X = 0; // filled in
uint256 constant SIGMA_1_Y = 0; // filled in
uint256 constant SIGMA_2_X = 0; // filled in
uint256 constant SIGMA_2_Y = 0; // filled in

// ---- BN254 and Poseidon2 ----

// The moduli of the scalars and of the coordinates.
uint256 constant R = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001;
uint256 constant Q = 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47;

// Minus the generator of G2.
uint256 constant G2_X_IMAGINARY = 0x198e9393920d483a7260bfb731fb5d25f1aa493335a9e71297e485b7aef312c2;
uint256 constant G2_X_REAL = 0x1800deef121f1e76426a00665e5c4479674322d4f75edadd46debd5cd992f6ed;
uint256 constant G2_Y_IMAGINARY = 0x275dc4a288d1afb3cbb1ac09187524c7db36395df7be3b99e673b13a075a65ec;
uint256 constant G2_Y_REAL = 0x1d9befcd05a5323e6da4d435f3b617cdb3af83285c2df711ef39c01571827f9d;

// A scalar. Its operators work modulo R, and give reduced results.
type Fr is uint256;

using {frAdd as +, frSub as -, frMul as *} for Fr global;

Fr constant ZERO = Fr.wrap(0);
Fr constant ONE = Fr.wrap(1);

function frAdd(Fr a, Fr b) pure returns (Fr sum) {
    assembly ("memory-safe") {
        sum := addmod(a, b, R)
    }
}

// b must be reduced.
function frSub(Fr a, Fr b) pure returns (Fr difference) {
    assembly ("memory-safe") {
        let r := R
        difference := addmod(a, sub(r, b), r)
    }
}

function frMul(Fr a, Fr b) pure returns (Fr product) {
    assembly ("memory-safe") {
        product := mulmod(a, b, R)
    }
}

// The layers of the Poseidon2 permutation on four scalars.
library Poseidon2 {
    uint256 private constant DIAGONAL_0 = 0x10dc6e9c006ea38b04b1e03b4bd9490c0d03f98929ca1d7fb56821fd19d3b6e7;
    uint256 private constant DIAGONAL_1 = 0x0c28145b6a44df3e0149b3d0a30b3bb599df9756d4dd9b84a86b38cfb45a740b;
    uint256 private constant DIAGONAL_2 = 0x00544b8338791518b2c7645a50392798b21f75bb60e3596170067d00141cac15;
    uint256 private constant DIAGONAL_3 = 0x222c01175718386f2e2e82eb122789e352e105a3b8fa852613bc534433ee428b;

    // (x + added)^5
    function sBox(Fr x, Fr added) internal pure returns (Fr power) {
        assembly ("memory-safe") {
            let r := R
            x := addmod(x, added, r)
            power := mulmod(x, x, r)
            power := mulmod(mulmod(power, power, r), x, r)
        }
    }

    // Multiplies by the matrix with the rows (5 7 1 3), (4 6 1 1), (1 3 5 7) and (1 1 4 6).
    function mix(Fr[4] memory x) internal pure {
        assembly ("memory-safe") {
            let r := R
            let low := addmod(mload(x), mload(add(x, 32)), r)
            let high := addmod(mload(add(x, 64)), mload(add(x, 96)), r)
            let second := addmod(shl(1, mload(add(x, 32))), high, r)
            let fourth := addmod(shl(1, mload(add(x, 96))), low, r)
            low := addmod(shl(2, low), second, r)
            high := addmod(shl(2, high), fourth, r)
            mstore(x, addmod(fourth, low, r))
            mstore(add(x, 32), low)
            mstore(add(x, 64), addmod(second, high, r))
            mstore(add(x, 96), high)
        }
    }

    function partialRound(Fr[4] memory x, Fr added) internal pure {
        Fr first = sBox(x[0], added);
        assembly ("memory-safe") {
            let r := R
            // Five scalars add up to less than 2^256.
            let sum := add(add(first, mload(add(x, 32))), add(mload(add(x, 64)), mload(add(x, 96))))
            mstore(x, addmod(mulmod(first, DIAGONAL_0, r), sum, r))
            mstore(add(x, 32), addmod(mulmod(mload(add(x, 32)), DIAGONAL_1, r), sum, r))
            mstore(add(x, 64), addmod(mulmod(mload(add(x, 64)), DIAGONAL_2, r), sum, r))
            mstore(add(x, 96), addmod(mulmod(mload(add(x, 96)), DIAGONAL_3, r), sum, r))
        }
    }
}

// ---- The verifier ----

/// @notice Verifies a proof of any number of steps of one circuit.
/// @dev The proof is of one step of the wrapping circuit. That has checked a recursive proof of the
/// statement, but for one pairing, whose two points are among its public values.
contract OrigamiVerifier {
    uint256 private constant POINT = 64; // bytes
    uint256 private constant FIRST_POINTS = 24;
    uint256 private constant VALUES = 118;
    uint256 private constant PROOF_BYTES = (FIRST_POINTS + 2) * POINT + VALUES * 32;
    uint256 private constant ROTATIONS = 35; // from -20 to 14
    uint256 private constant WORD = 1 << 52;

    struct Point {
        uint256 x;
        uint256 y;
    }

    // Each polynomial at z ROOT^k, for the rotations k that some constraint reads: from 0 up, unless
    // a comment says otherwise. A block is ten rows, and `Back1` and `Back2` are the blocks before.
    struct Values {
        Fr[15] scalars;
        Fr[9] words;
        Fr[5] wordsBack2;
        Fr[5] wordsBack1;
        Fr[2] limb0; // 0 and 9
        Fr[2] limb1; // 0 and 9
        Fr limb2;
        Fr[10] operands;
        Fr[10] operandsBack2;
        Fr[10] operandsBack1;
        Fr[8] constants;
        Fr isGate;
        Fr isMix;
        Fr isFullRound;
        Fr isPartialRounds;
        Fr range;
        Fr[2] isBlock; // 0 and -4
        Fr[10] coefficients;
        Fr[2] tags;
        Fr isAddition;
        Fr rangeCounts;
        Fr[4] limbTerms;
        Fr rangeTerms;
        Fr entryCounts;
        Fr addendTerms;
        Fr entryTerms;
        Fr[3] sigmas;
        Fr[2] product;
        Fr[2] runningSum;
        Fr[5] pieces;
    }

    // In the order in which it is hashed.
    struct Proof {
        Point left; // The recursive proof holds if right = tau left.
        Point right;
        Point scalars;
        Point words;
        Point[3] limbs;
        Point operands;
        Point rangeCounts;
        Point entryCounts;
        Point[4] limbTerms;
        Point rangeTerms;
        Point addendTerms;
        Point entryTerms;
        Point product;
        Point runningSum;
        Point[5] pieces;
        Values values;
        Point openingQuotient;
        Point kzgQuotient;
    }

    // In the order in which they are drawn.
    struct Challenges {
        Fr rangeShift;
        Fr[11] thetas;
        Fr addendShift;
        Fr y;
        Fr beta;
        Fr gamma;
        Fr alpha;
        Fr lambda;
        Fr z;
        Fr nu;
        Fr x;
        Fr join;
    }

    struct Transcript {
        bytes32 hash;
        uint256 next; // the place in the call of what is to be hashed next
    }

    // The gates so far, each times the next power of y.
    struct Gates {
        Fr sum;
        Fr weight;
        Fr y;
    }

    // The claims so far, each times the next power of nu.
    struct Opening {
        Fr weight;
        Fr value;
        uint256 next; // the place in the call of the next claim's value
        Fr nu;
        // At 20 + k, for the rotation k: the product of x - z ROOT^k over all other rotations.
        Fr[] cofactors;
        uint256 modulus; // R, which costs less from here than from the code
        Point sum;
    }

    // Where its fields lie.
    uint256 private constant OPENING_VALUE = 32;
    uint256 private constant OPENING_NEXT = 64;
    uint256 private constant OPENING_NU = 96;
    uint256 private constant OPENING_COFACTORS = 128;
    uint256 private constant OPENING_MODULUS = 160;

    error WrongProofLength();
    error WrongStartLength();
    error WrongEndLength();
    error ArgumentsOutOfPlace();
    error StatementNotReduced();
    error ValueNotReduced();
    error CoordinateNotReduced();
    error PointNotOnCurve();
    error ConstraintsDoNotHold();
    error MultiplicationFailed();
    error AdditionFailed();
    error PairingFailed();
    error PairingIsFalse();

    /// @notice Returns true for a valid proof of exactly this statement, and reverts otherwise.
    /// @param steps How many steps hold.
    /// @param start What the first step enters with: the values of all chains, in their order.
    /// @param end What the last step leaves with.
    /// @param digest Of each step's circuit and public values: see OrigamiDigest.
    function verify(bytes calldata proof, uint256 steps, uint256[] calldata start, uint256[] calldata end, uint256 digest)
        external
        view
        returns (bool)
    {
        if (proof.length != PROOF_BYTES) revert WrongProofLength();
        if (start.length != CHAIN_VALUES) revert WrongStartLength();
        if (end.length != CHAIN_VALUES) revert WrongEndLength();
        Proof calldata p;
        bool inPlace; // as every encoder lays them out, so that a statement has one call
        assembly ("memory-safe") {
            p := proof.offset
            inPlace := and(eq(p, 196), eq(start.offset, add(p, add(proof.length, 32))))
            inPlace := and(inPlace, eq(end.offset, add(start.offset, shl(5, add(start.length, 1)))))
        }
        if (!inPlace) revert ArgumentsOutOfPlace();
        _verify(p, abi.encodePacked(steps, digest, start, end));
        return true;
    }

    function _verify(Proof calldata p, bytes memory statement) private view {
        Fr[] memory publics = _publicValues(p, statement);
        _checkEncoding(p);
        Challenges memory c = _drawChallenges(p, statement);
        _checkIdentity(p.values, c, publics);
        _checkOpening(p, c);
    }

    // ---- Reading and hashing ----

    // Those of the wrapping circuit: three pieces of each point of the pair, and the statement.
    function _publicValues(Proof calldata p, bytes memory statement) private pure returns (Fr[] memory publics) {
        unchecked {
            publics = new Fr[](6 + statement.length / 32);
            (publics[0], publics[1], publics[2]) = _pieces(p.left);
            (publics[3], publics[4], publics[5]) = _pieces(p.right);
            for (uint256 i = 6; i < publics.length; ++i) {
                uint256 value;
                assembly ("memory-safe") {
                    value := mload(add(statement, shl(5, sub(i, 5))))
                }
                if (value >= R) revert StatementNotReduced();
                publics[i] = Fr.wrap(value);
            }
        }
    }

    function _pieces(Point calldata point) private pure returns (Fr, Fr, Fr) {
        uint256 low = uint256(uint104(point.x)) | (uint256(uint104(point.y)) << 104);
        return (Fr.wrap(point.x >> 104), Fr.wrap(point.y >> 104), Fr.wrap(low));
    }

    function _checkEncoding(Proof calldata p) private pure {
        _checkPoints(p.left, FIRST_POINTS);
        _checkPoints(p.openingQuotient, 2);
        Values calldata v = p.values;
        bool reduced = true;
        assembly ("memory-safe") {
            let r := R
            // Two at a time, as their number is even.
            for { let end := add(v, mul(VALUES, 32)) } lt(v, end) { v := add(v, 64) } {
                reduced := and(and(lt(calldataload(v), r), lt(calldataload(add(v, 32)), r)), reduced)
            }
        }
        if (!reduced) revert ValueNotReduced();
    }

    // The precompiles take (0, 0) for infinity, which this refuses.
    function _checkPoints(Point calldata point, uint256 count) private pure {
        bool reduced = true;
        bool onCurve = true;
        assembly ("memory-safe") {
            let q := Q
            for { let end := add(point, mul(count, POINT)) } lt(point, end) { point := add(point, POINT) } {
                let x := calldataload(point)
                let y := calldataload(add(point, 32))
                reduced := and(reduced, and(lt(x, q), lt(y, q)))
                onCurve := and(onCurve, eq(mulmod(y, y, q), addmod(mulmod(mulmod(x, x, q), x, q), 3, q)))
            }
        }
        if (!reduced) revert CoordinateNotReduced();
        if (!onCurve) revert PointNotOnCurve();
    }

    // Each challenge hashes the hash before it, and so the statement and all the proof up to there.
    function _drawChallenges(Proof calldata p, bytes memory statement) private pure returns (Challenges memory c) {
        Transcript memory t;
        bytes calldata firstRound;
        assembly ("memory-safe") {
            firstRound.offset := p
            firstRound.length := mul(10, POINT)
            mstore(add(t, 32), add(p, firstRound.length))
        }
        t.hash = keccak256(abi.encodePacked(CONTEXT, statement, firstRound));
        c.rangeShift = Fr.wrap(uint256(t.hash) % R);
        Fr[11] memory thetas = c.thetas;
        assembly ("memory-safe") {
            let r := R
            for { let end := add(thetas, mul(11, 32)) } lt(thetas, end) { thetas := add(thetas, 32) } {
                mstore(t, keccak256(t, 32))
                mstore(thetas, mod(mload(t), r))
            }
        }
        c.addendShift = _draw(t, 0);
        c.y = _draw(t, 7 * POINT);
        c.beta = _draw(t, 0);
        c.gamma = _draw(t, 0);
        c.alpha = _draw(t, POINT);
        _draw(t, 0); // rho, which only a circuit with matrices uses
        c.lambda = _draw(t, POINT);
        c.z = _draw(t, 5 * POINT);
        c.nu = _draw(t, VALUES * 32);
        c.x = _draw(t, POINT);
        c.join = _draw(t, POINT);
    }

    // Hashes the next `size` bytes of the proof.
    function _draw(Transcript memory t, uint256 size) private pure returns (Fr challenge) {
        assembly ("memory-safe") {
            let free := mload(0x40)
            let next := mload(add(t, 32))
            mstore(free, mload(t))
            calldatacopy(add(free, 32), next, size)
            mstore(t, keccak256(free, add(32, size)))
            mstore(add(t, 32), add(next, size))
            challenge := mod(mload(t), R)
        }
    }

    // ---- The identity at z ----

    // gates lambda^2 + copies lambda + linear claims = (z^n - 1) quotient
    function _checkIdentity(Values calldata v, Challenges memory c, Fr[] memory publics) private pure {
        Fr zToN = c.z;
        assembly ("memory-safe") {
            let r := R
            for { let i := ROW_BITS } i { i := sub(i, 1) } { zToN := mulmod(zToN, zToN, r) }
        }
        Fr rest = (_gates(v, c) * c.lambda + _copies(v, c)) * c.lambda - (zToN - ONE) * _quotient(v, zToN);
        (Fr linear, Fr onCells, Fr denominator) = _linearClaims(v, c, publics);
        Fr difference = (rest + linear) * denominator - (zToN - ONE) * Fr.wrap(ROWS_INVERSE) * onCells;
        if (Fr.unwrap(difference) != 0) revert ConstraintsDoNotHold();
    }

    function _quotient(Values calldata v, Fr zToN) private pure returns (Fr sum) {
        uint256[5] memory weights = [NODE_WEIGHT_0, NODE_WEIGHT_1, NODE_WEIGHT_2, NODE_WEIGHT_3, NODE_WEIGHT_4];
        Fr node = ONE;
        Fr distances = ONE;
        for (uint256 k = 0; k < 5; ++k) {
            node = node * Fr.wrap(FIRST_NODE);
            Fr distance = zToN - node;
            sum = sum * distance + v.pieces[k] * Fr.wrap(weights[k]) * distances;
            distances = distances * distance;
        }
    }

    // The grand product. Row j of the copied column k has the label 5^k ROOT^j.
    function _copies(Values calldata v, Challenges memory c) private pure returns (Fr) {
        Fr[3] memory cells = [v.scalars[0], v.words[0], v.operands[0]];
        Fr current = v.product[0];
        Fr next = v.product[1];
        Fr label = c.beta * c.z;
        for (uint256 k = 0; k < 3; ++k) {
            Fr cell = cells[k] + c.gamma;
            current = current * (cell + label);
            next = next * (cell + c.beta * v.sigmas[k]);
            label = label * Fr.wrap(5);
        }
        return next - current;
    }

    // With the powers of alpha: the product starts at 1, the first scalars are the public values,
    // and the terms of each lookup add up to 0. The running sum's constraint is
    //
    //     linear - (z^n - 1) / n * onCells / denominator,
    //
    // as the Lagrange polynomial of row j is (z^n - 1) / n * ROOT^j / (z - ROOT^j).
    function _linearClaims(Values calldata v, Challenges memory c, Fr[] memory publics)
        private
        pure
        returns (Fr linear, Fr onCells, Fr denominator)
    {
        Fr weight = c.alpha;
        linear = ONE;
        denominator = ONE;
        {
            (Fr z, Fr alpha) = (c.z, c.alpha);
            assembly ("memory-safe") {
                let r := R
                let row := 1
                for { let j := 0 } lt(j, mload(publics)) {} {
                    j := add(j, 1)
                    linear := addmod(linear, mulmod(weight, mload(add(publics, shl(5, j))), r), r)
                    let distance := addmod(z, sub(r, row), r)
                    onCells := mulmod(onCells, distance, r)
                    onCells := addmod(onCells, mulmod(mulmod(weight, row, r), denominator, r), r)
                    denominator := mulmod(denominator, distance, r)
                    weight := mulmod(weight, alpha, r)
                    row := mulmod(row, ROOT, r)
                }
            }
        }
        onCells = onCells * v.scalars[0] * (c.z - ONE) + v.product[0] * denominator;
        denominator = denominator * (c.z - ONE);

        Fr terms = (v.isAddition * v.addendTerms - v.entryTerms) * c.alpha - v.rangeTerms;
        terms = terms + v.limbTerms[0] + v.limbTerms[1] + v.limbTerms[2] + v.limbTerms[3];
        linear = linear * Fr.wrap(ROWS_INVERSE) + v.runningSum[1] - v.runningSum[0] - weight * terms;
    }

    // ---- The gates of the wrapping circuit ----

    function _gates(Values calldata v, Challenges memory c) private pure returns (Fr) {
        Gates memory g = Gates(ZERO, ONE, c.y);
        _arithmeticGate(g, v);
        _poseidon2Gates(g, v);
        _blockGates(g, v);
        _additionGates(g, v);
        _rangeLookup(g, v, c.rangeShift);
        _addendLookup(g, v, c);
        return g.sum;
    }

    // Says that left = right on the rows of the selector.
    function _gate(Gates memory g, Fr selector, Fr left, Fr right) private pure {
        assembly ("memory-safe") {
            let r := R
            let weight := mload(add(g, 32))
            let value := mulmod(selector, addmod(left, sub(r, right), r), r)
            mstore(g, addmod(mload(g), mulmod(weight, value, r), r))
            mstore(add(g, 32), mulmod(weight, mload(add(g, 64)), r))
        }
    }

    function _arithmeticGate(Gates memory g, Values calldata v) private pure {
        Fr onFirst = v.constants[0] * v.scalars[1] + v.constants[1];
        _gate(g, v.isGate, onFirst * v.scalars[0] + v.constants[2] * v.scalars[2] + v.constants[3], v.scalars[3]);
    }

    // A state follows from the one before by the first linear layer, by a full round, or by eight
    // partial rounds. Between those eight, only the state's first place is written down.
    function _poseidon2Gates(Gates memory g, Values calldata v) private pure {
        Fr[15] calldata s = v.scalars;
        Fr[4] memory x = [s[0], s[1], s[2], s[3]];
        Poseidon2.mix(x);
        _stateGates(g, v.isMix, x, [s[4], s[5], s[6], s[7]]);

        for (uint256 i = 0; i < 4; ++i) {
            x[i] = Poseidon2.sBox(s[i], v.constants[i]);
        }
        Poseidon2.mix(x);
        _stateGates(g, v.isFullRound, x, [s[4], s[5], s[6], s[7]]);

        x = [s[0], s[1], s[2], s[3]];
        unchecked {
            for (uint256 round = 0; round < 7; ++round) {
                Poseidon2.partialRound(x, v.constants[round]);
                Fr written = s[4 + round];
                _gate(g, v.isPartialRounds, x[0], written);
                x[0] = written;
            }
        }
        Poseidon2.partialRound(x, v.constants[7]);
        _stateGates(g, v.isPartialRounds, x, [s[11], s[12], s[13], s[14]]);
    }

    function _stateGates(Gates memory g, Fr selector, Fr[4] memory left, Fr[4] memory right) private pure {
        _gate(g, selector, left[0], right[0]);
        _gate(g, selector, left[1], right[1]);
        _gate(g, selector, left[2], right[2]);
        _gate(g, selector, left[3], right[3]);
    }

    // A block shows that an integer P is k Q: once modulo R, and once modulo 2^120.
    function _blockGates(Gates memory g, Values calldata v) private pure {
        Fr[9] memory sums = _multiplyOut(v);
        Fr whole;
        Fr low;
        assembly ("memory-safe") {
            let r := R
            let power := 1
            for { let end := add(sums, mul(9, 32)) } lt(sums, end) { sums := add(sums, 32) } {
                whole := addmod(whole, mulmod(mload(sums), power, r), r)
                low := addmod(low, mulmod(mload(sums), mod(power, shl(120, 1)), r), r)
                power := mulmod(power, WORD, Q)
            }
        }
        Fr k = _blockQuotient(v.words[5], v.words[6], v.limb0[1]);
        Fr carry = _blockQuotient(v.words[7], v.words[8], v.limb1[1]);
        _gate(g, v.isBlock[0], whole, k * Fr.wrap(Q - R));
        _gate(g, v.isBlock[0], low, k * Fr.wrap(uint120(Q)) + carry * Fr.wrap(1 << 120));
    }

    function _blockQuotient(Fr low, Fr middle, Fr high) private pure returns (Fr) {
        return (high * Fr.wrap(WORD) + middle) * Fr.wrap(WORD) + low - Fr.wrap(1 << 116);
    }

    // The block's relation by powers of 2^52. With V its value, X and Y its operands, V1 and V2 the
    // values of the blocks before, and k the coefficients, it is A B + V2 C + D, for
    //
    //     A = V + k5 (V1 - V),     B = k0 X + k1 V1 + k2 V2,     C = k3 (X2 - V1) + k4 V2,
    //     D = k6 V + k7 V1 + k8 V2 - k0 Y - k3 Y2 - k5 (X + X1) + k9.
    function _multiplyOut(Values calldata v) private pure returns (Fr[9] memory sums) {
        Fr[15] memory abc; // five words of each
        Fr[10] calldata k = v.coefficients;
        Fr[9] calldata w = v.words;
        Fr[10] calldata o = v.operands;
        assembly ("memory-safe") {
            let r := R
            // Five products add up to less than 2^256. The offsets are those of Values.
            for { let i := 0 } lt(i, 160) { i := add(i, 32) } {
                let v0 := calldataload(w)
                let v1 := calldataload(add(w, 448))
                let v2 := calldataload(add(w, 288))
                let t := mulmod(calldataload(add(k, 160)), sub(add(r, v1), v0), r)
                mstore(add(abc, i), add(v0, t))

                t := mulmod(calldataload(k), calldataload(o), r)
                t := add(t, mulmod(calldataload(add(k, 32)), v1, r))
                t := add(t, mulmod(calldataload(add(k, 64)), v2, r))
                mstore(add(abc, add(i, 160)), t)

                t := mulmod(calldataload(add(k, 96)), sub(add(r, calldataload(add(o, 320))), v1), r)
                t := add(t, mulmod(calldataload(add(k, 128)), v2, r))
                mstore(add(abc, add(i, 320)), t)

                t := mulmod(calldataload(k), calldataload(add(o, 160)), r)
                t := add(t, mulmod(calldataload(add(k, 96)), calldataload(add(o, 480)), r))
                t := addmod(t, mulmod(calldataload(add(k, 160)), add(calldataload(o), calldataload(add(o, 640))), r), r)
                t := add(sub(r, t), mulmod(calldataload(add(k, 192)), v0, r))
                t := add(t, mulmod(calldataload(add(k, 224)), v1, r))
                t := add(t, mulmod(calldataload(add(k, 256)), v2, r))
                mstore(add(sums, i), t)
                w := add(w, 32)
                o := add(o, 32)
            }
        }
        sums[0] = sums[0] + k[9];
        _addProducts(sums, abc, v.wordsBack2);
    }

    // sums[i + j] += A[i] B[j] + V2[i] C[j]
    function _addProducts(Fr[9] memory sums, Fr[15] memory abc, Fr[5] calldata v2) private pure {
        assembly ("memory-safe") {
            let r := R
            for { let i := 0 } lt(i, 160) { i := add(i, 32) } {
                let a := mload(add(abc, i))
                let c := calldataload(add(v2, i))
                let sum := add(sums, i)
                for { let b := add(abc, 160) } lt(b, add(abc, 320)) { b := add(b, 32) } {
                    mstore(sum, addmod(mload(sum), add(mulmod(a, mload(b), r), mulmod(c, mload(add(b, 160)), r)), r))
                    sum := add(sum, 32)
                }
            }
        }
    }

    // An addition's sign is 1 or -1, and its two x differ modulo Q.
    function _additionGates(Gates memory g, Values calldata v) private pure {
        _gate(g, v.isAddition, v.operands[6] * v.operands[6], ONE);
        Fr gap;
        Fr[10] calldata o = v.operands;
        Fr[10] calldata before = v.operandsBack1;
        assembly ("memory-safe") {
            let r := R
            for { let i := 160 } i {} {
                i := sub(i, 32)
                gap := addmod(mulmod(gap, WORD, r), sub(add(r, calldataload(add(before, i))), calldataload(add(o, i))), r)
            }
        }
        _gate(g, v.isAddition, gap * (gap * gap - Fr.wrap(mulmod(Q, Q, R))) * v.operands[7], ONE);
    }

    // Each word is four limbs of 13 bits. A value's last word has only 7 bits in its top limb.
    function _rangeLookup(Gates memory g, Values calldata v, Fr shift) private pure {
        Fr top = v.words[0] - v.limb0[0] - v.limb1[0] * Fr.wrap(1 << 13) - v.limb2 * Fr.wrap(1 << 26);
        Fr down = Fr.wrap(R - (R - 1) / (1 << 13)); // 2^-13
        top = top * down * down * down * (ONE + v.isBlock[1] * Fr.wrap(63));
        _gate(g, ONE, v.limbTerms[0] * (shift + v.limb0[0]), ONE);
        _gate(g, ONE, v.limbTerms[1] * (shift + v.limb1[0]), ONE);
        _gate(g, ONE, v.limbTerms[2] * (shift + v.limb2), ONE);
        _gate(g, ONE, v.limbTerms[3] * (shift + top), ONE);
        _gate(g, ONE, v.rangeTerms * (shift + v.range), v.rangeCounts);
    }

    // An addition's addend is an entry of a table of multiples, or the negative of one.
    function _addendLookup(Gates memory g, Values calldata v, Challenges memory c) private pure {
        Fr[10] calldata before = v.operandsBack1;
        Fr addend = c.addendShift - v.tags[0] + _compress(c.thetas, before, 0, 5);
        Fr signed = c.thetas[0] * v.operands[5] + _compress(c.thetas, before, 5, 10);
        _gate(g, v.isAddition, v.addendTerms * (addend + v.operands[6] * signed), ONE);
        Fr entry = c.addendShift + v.tags[0] + c.thetas[0] * v.tags[1];
        entry = entry + _compress(c.thetas, v.operands, 0, 10);
        _gate(g, ONE, v.entryTerms * entry, v.entryCounts);
    }

    // The sum of thetas[1 + i] cells[i], for i from `first` to before `end`.
    function _compress(Fr[11] memory thetas, Fr[10] calldata cells, uint256 first, uint256 end)
        private
        pure
        returns (Fr sum)
    {
        assembly ("memory-safe") {
            let r := R
            thetas := add(thetas, 32)
            end := shl(5, end)
            for { let i := shl(5, first) } lt(i, end) { i := add(i, 32) } {
                sum := addmod(sum, mulmod(mload(add(thetas, i)), calldataload(add(cells, i)), r), r)
            }
        }
    }

    // ---- The opening ----

    // Claim k says f_k(z_k) = v_k. With c_k = nu^k / (x - z_k), all hold if
    //
    //     tau kzgQuotient = sum of c_k (f_k - v_k) - openingQuotient + x kzgQuotient.
    //
    // That is multiplied by the product of all distinct x - z_k, which spares an inversion, and by
    // the challenge `join`. Then it is added to tau left = right, and one pairing checks both.
    function _checkOpening(Proof calldata p, Challenges memory c) private view {
        Opening memory o;
        Values calldata v = p.values;
        assembly ("memory-safe") {
            mstore(add(o, OPENING_NEXT), v)
        }
        (o.weight, o.nu, o.modulus, o.sum) = (c.join, c.nu, R, p.right);
        Fr scale;
        (o.cofactors, scale) = _cofactors(c.z, c.x);
        scale = scale * c.join;
        _openWitnesses(o, p);
        _openFixedColumns(o);
        _openArguments(o, p);
        _addMultiple(o.sum, 1, 2, ZERO - o.value);
        _addSent(o, p.openingQuotient, ZERO - scale);
        _addSent(o, p.kzgQuotient, scale * c.x);
        Point memory left = p.left;
        _addMultiple(left, p.kzgQuotient.x, p.kzgQuotient.y, scale);
        _checkPairing(left, o.sum);
    }

    // Also returns the product over all rotations.
    function _cofactors(Fr z, Fr x) private pure returns (Fr[] memory cofactors, Fr product) {
        cofactors = new Fr[](ROTATIONS);
        assembly ("memory-safe") {
            let r := R
            let root := ROOT
            let end := add(cofactors, mul(ROTATIONS, 32))
            let distances := sub(mload(0x40), cofactors) // from a cofactor to its x - z ROOT^k
            z := mulmod(sub(r, z), FIRST_ROTATION, r)
            product := 1
            for { let place := cofactors } lt(place, end) {} {
                place := add(place, 32)
                mstore(place, product)
                mstore(add(place, distances), add(x, z))
                product := mulmod(add(x, z), product, r)
                z := mulmod(z, root, r)
            }
            for { let later := 1 } gt(end, cofactors) { end := sub(end, 32) } {
                mstore(end, mulmod(mload(end), later, r))
                later := mulmod(mload(add(end, distances)), later, r)
            }
        }
    }

    // These three go through the polynomials in the order of Values.
    function _openWitnesses(Opening memory o, Proof calldata p) private view {
        _addSent(o, p.scalars, _claims(o, 0, 15));
        Fr factor = _claims(o, 0, 9);
        factor = factor + _claims(o, -20, 5);
        _addSent(o, p.words, factor + _claims(o, -10, 5));
        for (uint256 i = 0; i < 2; ++i) {
            factor = _claim(o);
            _addSent(o, p.limbs[i], factor + _claims(o, 9, 1));
        }
        _open(o, p.limbs[2]);
        factor = _claims(o, 0, 10);
        _addSent(o, p.operands, factor + _claims(o, -20, 20));
    }

    function _openFixedColumns(Opening memory o) private view {
        _addMultiple(o.sum, CONSTANTS_X, CONSTANTS_Y, _claims(o, 0, 8));
        _addMultiple(o.sum, IS_GATE_X, IS_GATE_Y, _claim(o));
        _addMultiple(o.sum, IS_MIX_X, IS_MIX_Y, _claim(o));
        _addMultiple(o.sum, IS_FULL_ROUND_X, IS_FULL_ROUND_Y, _claim(o));
        _addMultiple(o.sum, IS_PARTIAL_ROUNDS_X, IS_PARTIAL_ROUNDS_Y, _claim(o));
        _addMultiple(o.sum, RANGE_X, RANGE_Y, _claim(o));
        Fr factor = _claim(o);
        _addMultiple(o.sum, IS_BLOCK_X, IS_BLOCK_Y, factor + _claims(o, -4, 1));
        _addMultiple(o.sum, COEFFICIENTS_X, COEFFICIENTS_Y, _claims(o, 0, 10));
        _addMultiple(o.sum, TAGS_X, TAGS_Y, _claims(o, 0, 2));
        _addMultiple(o.sum, IS_ADDITION_X, IS_ADDITION_Y, _claim(o));
    }

    function _openArguments(Opening memory o, Proof calldata p) private view {
        _open(o, p.rangeCounts);
        for (uint256 i = 0; i < 4; ++i) {
            _open(o, p.limbTerms[i]);
        }
        _open(o, p.rangeTerms);
        _open(o, p.entryCounts);
        _open(o, p.addendTerms);
        _open(o, p.entryTerms);
        _addMultiple(o.sum, SIGMA_0_X, SIGMA_0_Y, _claim(o));
        _addMultiple(o.sum, SIGMA_1_X, SIGMA_1_Y, _claim(o));
        _addMultiple(o.sum, SIGMA_2_X, SIGMA_2_Y, _claim(o));
        _addSent(o, p.product, _claims(o, 0, 2));
        _addSent(o, p.runningSum, _claims(o, 0, 2));
        for (uint256 i = 0; i < 5; ++i) {
            _open(o, p.pieces[i]);
        }
    }

    // For a polynomial that is opened only at z.
    function _open(Opening memory o, Point calldata commitment) private view {
        _addMultiple(o.sum, commitment.x, commitment.y, _claim(o));
    }

    // Takes the next value as a claim at z. Returns what it adds to its polynomial's factor.
    function _claim(Opening memory o) private pure returns (Fr factor) {
        assembly ("memory-safe") {
            let r := mload(add(o, OPENING_MODULUS))
            let next := mload(add(o, OPENING_NEXT))
            factor := mulmod(mload(o), mload(add(mload(add(o, OPENING_COFACTORS)), mul(21, 32))), r)
            mstore(add(o, OPENING_VALUE), addmod(mulmod(factor, calldataload(next), r), mload(add(o, OPENING_VALUE)), r))
            mstore(o, mulmod(mload(o), mload(add(o, OPENING_NU)), r))
            mstore(add(o, OPENING_NEXT), add(next, 32))
        }
    }

    // The same for the next `count` values, at the rotations from this one up.
    function _claims(Opening memory o, int256 rotation, uint256 count) private pure returns (Fr factor) {
        assembly ("memory-safe") {
            let r := mload(add(o, OPENING_MODULUS))
            let nu := mload(add(o, OPENING_NU))
            let weight := mload(o)
            let value := mload(add(o, OPENING_VALUE))
            let next := mload(add(o, OPENING_NEXT))
            let cofactors := add(mload(add(o, OPENING_COFACTORS)), shl(5, add(rotation, 21)))
            count := shl(5, count)
            for { let i := 0 } lt(i, count) { i := add(i, 32) } {
                let term := mulmod(mload(add(cofactors, i)), weight, r)
                factor := addmod(factor, term, r)
                value := addmod(mulmod(calldataload(add(next, i)), term, r), value, r)
                weight := mulmod(weight, nu, r)
            }
            mstore(o, weight)
            mstore(add(o, OPENING_VALUE), value)
            mstore(add(o, OPENING_NEXT), add(next, count))
        }
    }

    // ---- The precompiles. A call that gives no answer counts as failed. ----

    function _addSent(Opening memory o, Point calldata point, Fr factor) private view {
        _addMultiple(o.sum, point.x, point.y, factor);
    }

    // sum += factor (x, y)
    function _addMultiple(Point memory sum, uint256 x, uint256 y, Fr factor) private view {
        bool multiplied;
        bool added;
        assembly ("memory-safe") {
            let free := mload(0x40)
            mstore(free, x)
            mstore(add(free, 32), y)
            mstore(add(free, 64), factor)
            multiplied := staticcall(gas(), 7, free, 96, free, POINT)
            multiplied := and(multiplied, eq(returndatasize(), POINT))
            mstore(add(free, 64), mload(sum))
            mstore(add(free, 96), mload(add(sum, 32)))
            added := staticcall(gas(), 6, free, 128, sum, POINT)
            added := and(added, eq(returndatasize(), POINT))
        }
        if (!multiplied) revert MultiplicationFailed();
        if (!added) revert AdditionFailed();
    }

    // right = tau left
    function _checkPairing(Point memory left, Point memory right) private view {
        uint256[12] memory pairs = [
            left.x, left.y, TAU_X_IMAGINARY, TAU_X_REAL, TAU_Y_IMAGINARY, TAU_Y_REAL,
            right.x, right.y, G2_X_IMAGINARY, G2_X_REAL, G2_Y_IMAGINARY, G2_Y_REAL
        ];
        bool answered;
        uint256 answer;
        assembly ("memory-safe") {
            answered := staticcall(gas(), 8, pairs, mul(12, 32), 0, 32)
            answered := and(answered, eq(returndatasize(), 32))
            answer := mload(0)
        }
        if (!answered) revert PairingFailed();
        if (answer != 1) revert PairingIsFalse();
    }
}

// ---- The digest ----

/// @notice Computes the `digest` that OrigamiVerifier takes, from each step's public values.
/// @dev Each step is hashed to a matrix of determinant 1. The digest is the hash of their product.
library OrigamiDigest {
    struct List {
        uint256 steps;
        Fr[4] product; // row by row
    }

    // The sponge's tags: "public" and "digest", as little-endian numbers, times 256.
    uint256 private constant STEP_TAG = 0x63696c62757000;
    uint256 private constant DIGEST_TAG = 0x74736567696400;

    // Poseidon2's, in the order of their use.
    bytes private constant ROUND_CONSTANTS =
        hex"19b849f69450b06848da1d39bd5e4a4302bb86744edc26238b0878e269ed23e5"
        hex"265ddfe127dd51bd7239347b758f0a1320eb2cc7450acc1dad47f80c8dcf34d6"
        hex"199750ec472f1809e0f66a545e1e51624108ac845015c2aa3dfc36bab497d8aa"
        hex"157ff3fe65ac7208110f06a5f74302b14d743ea25067f0ffd032f787c7f1cdf8"
        hex"2e49c43c4569dd9c5fd35ac45fca33f10b15c590692f8beefe18f4896ac94902"
        hex"0e35fb89981890520d4aef2b6d6506c3cb2f0b6973c24fa82731345ffa2d1f1e"
        hex"251ad47cb15c4f1105f109ae5e944f1ba9d9e7806d667ffec6fe723002e0b996"
        hex"13da07dc64d428369873e97160234641f8beb56fdd05e5f3563fa39d9c22df4e"
        hex"0c009b84e650e6d23dc00c7dccef7483a553939689d350cd46e7b89055fd4738"
        hex"011f16b1c63a854f01992e3956f42d8b04eb650c6d535eb0203dec74befdca06"
        hex"0ed69e5e383a688f209d9a561daa79612f3f78d0467ad45485df07093f367549"
        hex"04dba94a7b0ce9e221acad41472b6bbe3aec507f5eb3d33f463672264c9f789b"
        hex"0a3f2637d840f3a16eb094271c9d237b6036757d4bb50bf7ce732ff1d4fa28e8"
        hex"259a666f129eea198f8a1c502fdb38fa39b1f075569564b6e54a485d1182323f"
        hex"28bf7459c9b2f4c6d8e7d06a4ee3a47f7745d4271038e5157a32fdf7ede0d6a1"
        hex"0a1ca941f057037526ea200f489be8d4c37c85bbcce6a2aeec91bd6941432447"
        hex"0c6f8f958be0e93053d7fd4fc54512855535ed1539f051dcb43a26fd926361cf"
        hex"123106a93cd17578d426e8128ac9d90aa9e8a00708e296e084dd57e69caaf811"
        hex"26e1ba52ad9285d97dd3ab52f8e840085e8fa83ff1e8f1877b074867cd2dee75"
        hex"1cb55cad7bd133de18a64c5c47b9c97cbe4d8b7bf9e095864471537e6a4ae2c5"
        hex"1dcd73e46acd8f8e0e2c7ce04bde7f6d2a53043d5060a41c7143f08e6e9055d0"
        hex"011003e32f6d9c66f5852f05474a4def0cda294a0eb4e9b9b12b9bb4512e5574"
        hex"2b1e809ac1d10ab29ad5f20d03a57dfebadfe5903f58bafed7c508dd2287ae8c"
        hex"2539de1785b735999fb4dac35ee17ed0ef995d05ab2fc5faeaa69ae87bcec0a5"
        hex"0c246c5a2ef8ee0126497f222b3e0a0ef4e1c3d41c86d46e43982cb11d77951d"
        hex"192089c4974f68e95408148f7c0632edbb09e6a6ad1a1c2f3f0305f5d03b527b"
        hex"1eae0ad8ab68b2f06a0ee36eeb0d0c058529097d91096b756d8fdc2fb5a60d85"
        hex"179190e5d0e22179e46f8282872abc88db6e2fdc0dee99e69768bd98c5d06bfb"
        hex"29bb9e2c9076732576e9a81c7ac4b83214528f7db00f31bf6cafe794a9b3cd1c"
        hex"225d394e42207599403efd0c2464a90d52652645882aac35b10e590e6e691e08"
        hex"064760623c25c8cf753d238055b444532be13557451c087de09efd454b23fd59"
        hex"10ba3a0e01df92e87f301c4b716d8a394d67f4bf42a75c10922910a78f6b5b87"
        hex"0e070bf53f8451b24f9c6e96b0c2a801cb511bc0c242eb9d361b77693f21471c"
        hex"1b94cd61b051b04dd39755ff93821a73ccd6cb11d2491d8aa7f921014de252fb"
        hex"1d7cb39bafb8c744e148787a2e70230f9d4e917d5713bb050487b5aa7d74070b"
        hex"2ec93189bd1ab4f69117d0fe980c80ff8785c2961829f701bb74ac1f303b17db"
        hex"2db366bfdd36d277a692bb825b86275beac404a19ae07a9082ea46bd83517926"
        hex"062100eb485db06269655cf186a68532985275428450359adc99cec6960711b8"
        hex"0761d33c66614aaa570e7f1e8244ca1120243f92fa59e4f900c567bf41f5a59b"
        hex"20fc411a114d13992c2705aa034e3f315d78608a0f7de4ccf7a72e494855ad0d"
        hex"25b5c004a4bdfcb5add9ec4e9ab219ba102c67e8b3effb5fc3a30f317250bc5a"
        hex"23b1822d278ed632a494e58f6df6f5ed038b186d8474155ad87e7dff62b37f4b"
        hex"22734b4c5c3f9493606c4ba9012499bf0f14d13bfcfcccaa16102a29cc2f69e0"
        hex"26c0c8fe09eb30b7e27a74dc33492347e5bdff409aa3610254413d3fad795ce5"
        hex"070dd0ccb6bd7bbae88eac03fa1fbb26196be3083a809829bbd626df348ccad9"
        hex"12b6595bdb329b6fb043ba78bb28c3bec2c0a6de46d8c5ad6067c4ebfd4250da"
        hex"248d97d7f76283d63bec30e7a5876c11c06fca9b275c671c5e33d95bb7e8d729"
        hex"1a306d439d463b0816fc6fd64cc939318b45eb759ddde4aa106d15d9bd9baaaa"
        hex"28a8f8372e3c38daced7c00421cb4621f4f1b54ddc27821b0d62d3d6ec7c56cf"
        hex"0094975717f9a8a8bb35152f24d43294071ce320c829f388bc852183e1e2ce7e"
        hex"04d5ee4c3aa78f7d80fde60d716480d3593f74d4f653ae83f4103246db2e8d65"
        hex"2a6cf5e9aa03d4336349ad6fb8ed2269c7bef54b8822cc76d08495c12efde187"
        hex"2304d31eaab960ba9274da43e19ddeb7f792180808fd6e43baae48d7efcba3f3"
        hex"03fd9ac865a4b2a6d5e7009785817249bff08a7e0726fcb4e1c11d39d199f0b0"
        hex"00b7258ded52bbda2248404d55ee5044798afc3a209193073f7954d4d63b0b64"
        hex"159f81ada0771799ec38fca2d4bf65ebb13d3a74f3298db36272c5ca65e92d9a"
        hex"1ef90e67437fbc8550237a75bc28e3bb9000130ea25f0c5471e144cf4264431f"
        hex"1e65f838515e5ff0196b49aa41a2d2568df739bc176b08ec95a79ed82932e30d"
        hex"2b1b045def3a166cec6ce768d079ba74b18c844e570e1f826575c1068c94c33f"
        hex"0832e5753ceb0ff6402543b1109229c165dc2d73bef715e3f1c6e07c168bb173"
        hex"02f614e9cedfb3dc6b762ae0a37d41bab1b841c2e8b6451bc5a8e3c390b6ad16"
        hex"0e2427d38bd46a60dd640b8e362cad967370ebb777bedff40f6a0be27e7ed705"
        hex"0493630b7c670b6deb7c84d414e7ce79049f0ec098c3c7c50768bbe29214a53a"
        hex"22ead100e8e482674decdab17066c5a26bb1515355d5461a3dc06cc85327cea9"
        hex"25b3e56e655b42cdaae2626ed2554d48583f1ae35626d04de5084e0b6d2a6f16"
        hex"1e32752ada8836ef5837a6cde8ff13dbb599c336349e4c584b4fdc0a0cf6f9d0"
        hex"2fa2a871c15a387cc50f68f6f3c3455b23c00995f05078f672a9864074d412e5"
        hex"2f569b8a9a4424c9278e1db7311e889f54ccbf10661bab7fcd18e7c7a7d83505"
        hex"044cb455110a8fdd531ade530234c518a7df93f7332ffd2144165374b246b43d"
        hex"227808de93906d5d420246157f2e42b191fe8c90adfe118178ddc723a5319025"
        hex"02fcca2934e046bc623adead873579865d03781ae090ad4a8579d2e7a6800355"
        hex"0ef915f0ac120b876abccceb344a1d36bad3f3c5ab91a8ddcbec2e060d8befac"
        hex"1797130f4b7a3e1777eb757bc6f287f6ab0fb85f6be63b09f3b16ef2b1405d38"
        hex"0a76225dc04170ae3306c85abab59e608c7f497c20156d4d36c668555decc6e5"
        hex"1fffb9ec1992d66ba1e77a7b93209af6f8fa76d48acb664796174b5326a31a5c"
        hex"25721c4fc15a3f2853b57c338fa538d85f8fbba6c6b9c6090611889b797b9c5f"
        hex"0c817fd42d5f7a41215e3d07ba197216adb4c3790705da95eb63b982bfcaf75a"
        hex"13abe3f5239915d39f7e13c2c24970b6df8cf86ce00a22002bc15866e52b5a96"
        hex"2106feea546224ea12ef7f39987a46c85c1bc3dc29bdbd7a92cd60acb4d391ce"
        hex"21ca859468a746b6aaa79474a37dab49f1ca5a28c748bc7157e1b3345bb0f959"
        hex"05ccd6255c1e6f0c5cf1f0df934194c62911d14d0321662a8f1a48999e34185b"
        hex"0f0e34a64b70a626e464d846674c4c8816c4fb267fe44fe6ea28678cb09490a4"
        hex"0558531a4e25470c6157794ca36d0e9647dbfcfe350d64838f5b1a8a2de0d4bf"
        hex"09d3dca9173ed2faceea125157683d18924cadad3f655a60b72f5864961f1455"
        hex"0328cbd54e8c0913493f866ed03d218bf23f92d68aaec48617d4c722e5bd4335"
        hex"2bf07216e2aff0a223a487b1a7094e07e79e7bcc9798c648ee3347dd5329d34b"
        hex"1daf345a58006b736499c583cb76c316d6f78ed6a6dffc82111e11a63fe412df"
        hex"176563472456aaa746b694c60e1823611ef39039b2edc7ff391e6f2293d2c404";

    error PublicValueNotReduced();
    error NothingIsListed(); // The circuit has one part and no public values, so its digest is 0.

    /// @notice The digest of steps of a single circuit, with one list of public values for each.
    function digest(uint256[][] memory steps) internal pure returns (uint256) {
        List memory list = empty();
        for (uint256 i = 0; i < steps.length; ++i) {
            append(list, 0, steps[i]);
        }
        return finish(list);
    }

    function empty() internal pure returns (List memory) {
        return List(0, [ONE, ZERO, ZERO, ONE]);
    }

    /// @param circuit The step's, numbered from 0 as they are declared.
    function append(List memory list, uint32 circuit, uint256[] memory values) internal pure {
        if (HAS_LIST == 0 && (circuit != 0 || values.length != 0)) revert NothingIsListed();
        Fr[] memory input = new Fr[](1 + values.length);
        input[0] = Fr.wrap(circuit);
        for (uint256 i = 0; i < values.length; ++i) {
            if (values[i] >= R) revert PublicValueNotReduced();
            input[1 + i] = Fr.wrap(values[i]);
        }
        Fr[4] memory drawn = _hash(STEP_TAG, input);
        Fr[4] memory m = list.product;
        for (uint256 row = 0; row < 4; row += 2) {
            m[row + 1] = m[row + 1] + drawn[0] * m[row];
            m[row] = m[row] + drawn[1] * m[row + 1];
            m[row + 1] = m[row + 1] + drawn[2] * m[row];
        }
        ++list.steps;
    }

    function finish(List memory list) internal pure returns (uint256) {
        Fr[] memory input = new Fr[](5);
        input[0] = Fr.wrap(list.steps);
        for (uint256 i = 0; i < 4; ++i) {
            input[1 + i] = list.product[i];
        }
        return HAS_LIST == 0 ? 0 : Fr.unwrap(_hash(DIGEST_TAG, input)[0]);
    }

    // The sponge overwrites three places at a time. The first three of the result are its output.
    function _hash(uint256 tag, Fr[] memory input) private pure returns (Fr[4] memory x) {
        bytes memory added = ROUND_CONSTANTS;
        x[3] = Fr.wrap(tag);
        for (uint256 first = 0; first < input.length; first += 3) {
            for (uint256 i = 0; i < 3; ++i) {
                x[i] = first + i < input.length ? input[first + i] : ZERO;
            }
            if (first + 3 >= input.length) x[3] = x[3] + Fr.wrap(1 + input.length - first);
            _permute(x, added);
        }
    }

    function _permute(Fr[4] memory x, bytes memory added) private pure {
        uint256 used = 0;
        Poseidon2.mix(x);
        unchecked {
            for (uint256 round = 0; round < 64; ++round) {
                if (round >= 4 && round < 60) {
                    Poseidon2.partialRound(x, _constantAt(added, used++));
                    continue;
                }
                for (uint256 i = 0; i < 4; ++i) {
                    x[i] = Poseidon2.sBox(x[i], _constantAt(added, used++));
                }
                Poseidon2.mix(x);
            }
        }
    }

    function _constantAt(bytes memory added, uint256 place) private pure returns (Fr value) {
        assembly ("memory-safe") {
            value := mload(add(added, shl(5, add(place, 1))))
        }
    }
}
