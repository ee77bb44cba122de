"""nova-snark with its recursion, as a worker."""

from . import programs
from .shell import Command
from .steps import Steps
from .worker import Worker

# The first folds are cheaper, since their accumulators are still sparse.
WARM_STEPS = 3


class Nova(Worker):
    """Its jobs are fold, feed, finish and verify. circom's calculator makes its witnesses."""

    def __init__(self, chain: Steps, is_fed_live: bool = False) -> None:
        """Unless it is fed live, the witnesses are made beforehand."""
        bits_in_an_element = 128 if chain.r1cs.stem == "sha256" else 1
        source: Command = chain.calculator() if is_fed_live else ["cat", chain.witnesses()]
        command: Command = [programs.rust_peers(), "nova-ivc", chain.r1cs, bits_in_an_element]
        super().__init__([*command, *source], programs.PEER_SETTINGS)
