"""A seeded generator that gives the same numbers compiled and as plain Python, which NumPy's does not promise."""

from scheduling.common.kernel import Ints, helper

_MODULUS = 2**31 - 1


@helper
def below(state: Ints, limit: int) -> int:
    """The next number from 0 to `limit - 1` (Park and Miller's generator; `state[0]` must start above 0)."""
    state[0] = state[0] * 48_271 % _MODULUS
    number: int = state[0] * limit >> 31
    return number


@helper
def tolerance(state: Ints, heat: float) -> int:
    """How much worse a move may be and still be accepted: mostly under `heat`, at times a few times more."""
    draw = below(state, 1_000) / 1_000
    return int(heat * draw / (1.25 - draw))
