"""zk-email's EmailVerifier, from its source to a verified proof. It takes minutes and gigabytes, so
it has a job of its own: `make interop-email`."""

import base64
import hashlib
import random

import support.command
from interop.circom_project import CircomTest, Rsa, limbs

support.command.PATIENCE = 3600
HEADER_BYTES, BODY_BYTES = 256, 128
SHA256_START = "6a09e667bb67ae853c6ef372a54ff53a510e527f9b05688c1f83d9ab5be0cd19"


def padded(message, size):
    """With SHA-256's padding, and then zeros; and the length without those."""
    whole = message + b"\x80" + bytes(-(len(message) + 9) % 64) + (8 * len(message)).to_bytes(8)
    return list(whole.ljust(size, b"\0")), len(whole)


def signed_email(key, body):
    """The inputs, and the header's digest."""
    body_hash = base64.b64encode(hashlib.sha256(body).digest())
    header = (
        b"from:ada@example.org\r\nsubject:folding\r\ndkim-signature:v=1; a=rsa-sha256; "
        b"d=example.org; s=k; h=from:subject; bh=" + body_hash + b"; b="
    )
    digest = hashlib.sha256(header).digest()
    inputs = {
        "pubkey": limbs(key.modulus),
        "signature": limbs(key.sign(digest)),
        "bodyHashIndex": header.index(body_hash),
        "precomputedSHA": list(bytes.fromhex(SHA256_START)),
    }
    inputs["emailHeader"], inputs["emailHeaderLength"] = padded(header, HEADER_BYTES)
    inputs["emailBody"], inputs["emailBodyLength"] = padded(body, BODY_BYTES)
    return inputs, digest


class EmailVerifier(CircomTest):
    def test_two_emails(self):
        key = Rsa(random.Random(1))
        steps, digests = zip(
            *(signed_email(key, b"Step %d.\r\n" % k) for k in range(2)), strict=True
        )
        sizes = f"{HEADER_BYTES}, {BODY_BYTES}, 121, 17, 0, 0, 0, 0"
        main = f"component main {{public [pubkey]}} = EmailVerifier({sizes});"
        source = self.write_main(main, "@zk-email/circuits/email-verifier")
        words = "-l", self.modules, "--build", "out", "--inputs", self.write_steps(steps)
        self.origami("prove", source, *words, "--threads", "1", "-o", "p", env=self.env)
        shown = self.statement("out/main.r1cs", "p", "--threads", "1")["public"]
        for step, digest in zip(shown, digests, strict=True):
            halves = [str(int.from_bytes(half)) for half in (digest[:16], digest[16:])]
            self.assertEqual(step["outputs"][1:], halves)

        forged = {**steps[0], "emailBody": steps[1]["emailBody"]}
        lines, _ = self.compare("EmailVerifier", [*steps, forged])
        self.assertEqual([line == "fails" for line in lines], [False, False, True])
