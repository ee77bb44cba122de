"""Keys of version 3: formats/evm.md, "The key"."""

from curve import Point
from encoding import Reader, require
from opening import Kzg

FIXED_COLUMNS = (
    "constants is_gate is_mix is_full_round is_partial_rounds range is_block coefficients tags "
    "is_addition sigma_0 sigma_1 sigma_2"
).split()


def read_sizes(key: Reader) -> dict[str, int]:
    """Names, each with its number of values."""
    return dict(key.items(lambda: (key.string(), key.number())))


class EvmKey:
    def __init__(self, key: Reader):
        require(key.number(1) == 2, "a key for the EVM needs KZG")
        self.commitments = Kzg(key, None)
        self.lookup = key.number()
        self.recursive_context, self.wrapping_context = key.take(32), key.take(32)
        self.n = key.number()
        self.fixed_points: dict[str, Point] = {name: key.word_point() for name in FIXED_COLUMNS}
        self.publics = dict(key.items(lambda: (key.string(), read_sizes(key))))  # By circuit
        self.chains = read_sizes(key)
