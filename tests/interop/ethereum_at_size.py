"""Proofs for the EVM that take minutes: of many steps, and with a setup from snarkjs."""

from interop.ethereum_project import EthereumTest

SWAP = """rows 2
witness x{0..1}
gate swap on 0: x0[1] = x1
gate count on 0: x1[1] = x0 + 1
chain state: x{0..1}@0 -> x{0..1}@1
"""


class AtSize(EthereumTest):
    def gas_for(self, *counts):
        options = "--srs", "setup", "--final", "evm"
        self.origami("key", self.write("swap.ori", SWAP), *options, "-o", "key")
        for count in counts:
            rows = [f"{i // 2},{(i + 1) // 2}\n" for k in range(count) for i in (k, k + 1)]
            trace = self.write("t.csv", "x0,x1\n" + "".join(rows))
            self.origami(
                "prove", "swap.ori", trace, "--recursive", *options, "-o", f"{count}.proof"
            )
        return self.gas_of("key", *(f"{count}.proof" for count in counts))

    def test_the_gas_does_not_grow_with_the_steps(self):
        self.origami("setup", "--rows", "2^18", "-o", "setup")
        few, many = self.gas_for(1, 10_000)
        self.assertAlmostEqual(few, many, delta=1000)

    def test_a_setup_that_snarkjs_wrote(self):
        self.call("npm", "install", "--ignore-scripts", "--silent", "--prefix=.", "snarkjs@0.7.5")
        snarkjs = "node_modules/.bin/snarkjs", "powersoftau"
        self.call(*snarkjs, "new", "bn128", "18", "first.ptau")
        self.call(*snarkjs, "contribute", "first.ptau", "setup", "-e=only a test", timeout=3600)
        self.gas_for(1)
