// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.24;

import {OrigamiVerifier} from "./Verifier.sol";

/// @notice An account whose entries stay private. It moves to a new balance and history for a proof
/// that some entries lead there from the present ones, and never overdraw it.
contract Ledger {
    OrigamiVerifier public immutable VERIFIER;
    address public immutable OWNER;
    uint256 public balance;
    uint256 public history;

    error NotTheOwner();
    error NotProved();

    constructor(OrigamiVerifier verifier, uint256 firstBalance) {
        (VERIFIER, OWNER, balance) = (verifier, msg.sender, firstBalance);
    }

    // A proof does not say who made it, so the sender is checked. It starts from the present state,
    // so it counts only once. The circuit has no other public values, so the digest is 0.
    function advance(bytes calldata proof, uint256 entries, uint256[] calldata end) external {
        if (msg.sender != OWNER) revert NotTheOwner();
        uint256[] memory start = new uint256[](2);
        (start[0], start[1]) = (balance, history);
        if (!VERIFIER.verify(proof, entries, start, end, 0)) revert NotProved();
        (balance, history) = (end[0], end[1]);
    }
}
