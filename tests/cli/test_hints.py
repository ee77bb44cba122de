"""Messages name the real cause."""

import resource
import struct
import unittest

from support.command import SANITIZED, CommandTest, limit

FIXED = 'rows 4\nfixed t = file "t.csv" else 0\n'
MODULUS = 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001


def scalars(*values):
    return b"".join(value.to_bytes(32, "little") for value in values)


def container(magic, *bodies):
    sections = (struct.pack("<IQ", i + 1, len(body)) + body for i, body in enumerate(bodies))
    return magic + struct.pack("<II", 1, len(bodies)) + b"".join(sections)


def squaring(times):
    """out = in * in, stated so many times: the builds of one circuit."""
    header = struct.pack("<I", 32) + scalars(MODULUS) + struct.pack("<4IQI", 3, 1, 1, 0, 3, times)
    constraint = b"".join(struct.pack("<II", 1, wire) + scalars(1) for wire in (2, 2, 1))
    return container(b"r1cs", header, constraint * times, struct.pack("<3Q", 0, 1, 2))


class Hints(CommandTest):
    def test_chain_is_blamed_only_where_it_would_help(self):
        self.write("a.r1cs", squaring(1))
        self.write("b.r1cs", squaring(2))
        header = struct.pack("<I", 32) + scalars(MODULUS) + struct.pack("<I", 3)
        self.write("w", container(b"wtns", header, scalars(1, 9, 3)))
        for made, given, word in (([], ["--chain"], "without"), (["--chain"], [], "with")):
            self.origami("fold", "a.r1cs", "w", "--state", word, *made)
            self.origami("finish", "a.r1cs", word, "-o", "p", *made)
            hint = f"it was made {word} --chain"
            self.refuses("verify", "a.r1cs", "p", *given, status=1, says=hint)
            self.refuses("finish", "a.r1cs", word, "-o", "p", *given, says=hint)
            for flag in (made, given):
                done = self.origami("verify", "b.r1cs", "p", *flag, status=1, says="another build")
                self.assertNotIn("--chain", done.stderr)
                self.refuses("finish", "b.r1cs", word, "-o", "p", *flag, says="another build")
        self.refuses("merge", "a.r1cs", "without", "with", "-o", "m", says="made with --chain")

    def test_an_empty_line_or_column_in_a_file_of_fixed_values_gets_a_warning(self):
        for more in ("", 'fixed u = file "t.csv" else 0\n'):
            self.write("c.ori", FIXED + more)
            for text, says in (
                ("t,u\n10,1\n\n30,3\n", "c.ori:2:17: t.csv:3: the empty line is skipped"),
                ("t,u\n,\n10,1\n", "t.csv:2: the empty line is skipped"),
                ("Title\nt,u\n,1\n", "t.csv:2: the column 't' has no values"),
            ):
                self.write("t.csv", text)
                self.origami("info", "c.ori", says=says)
            self.write("t.csv", "\nt,u\n10,1\n# note\n30,\n\n,\n")
            self.assertEqual(self.origami("info", "c.ori").stderr, "")

    @unittest.skipIf(SANITIZED, "the sanitizers need the whole address space")
    def test_a_limit_is_named_where_more_memory_would_not_help(self):
        tight = {"preexec_fn": limit(resource.RLIMIT_AS, 512 << 20), "status": 2}
        copies = "rows 2**26\nwitness a, b\nfor i in 1..{}: copy a@0..last = b@0..last\n"
        for text, says in (
            (copies.format(5), "past the limit of 268435456 copies"),
            (copies.format(4), "MiB of memory"),
            ("rows 2**26\nwitness a\npublic p = (a@0..last, a@0)", "67108864 cells"),
            ("rows 2**26\nwitness a{0..63}\nfor i in 1..63: copy a0@0 = a{i}@0", "limit of 2^32"),
        ):
            self.origami("check", self.write("big.ori", text), "-", says=says, **tight)
        with open(self.folder / "big.ori", "r+b") as sparse:
            sparse.truncate(2**30 + 1)
        for command in ("explain", "info"):
            self.origami(command, "big.ori", says="past the limit of 1 GiB", **tight)
