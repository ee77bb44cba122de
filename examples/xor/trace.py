#!/usr/bin/env python3
"""Reads bytes from standard input, and writes the steps of xor.ori that take them in."""

import sys

ROWS = 2**16


def main() -> None:
    print("byte,total")
    total = 0
    while chunk := sys.stdin.buffer.read(ROWS - 1):
        lines = []
        for byte in chunk.ljust(ROWS, b"\0"):
            lines.append(f"{byte},{total}")
            total ^= byte
        print("\n".join(lines))


if __name__ == "__main__":
    main()
