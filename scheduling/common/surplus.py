"""What a change of plan is worth to a manufacturer and its logistics provider, and how a payment divides it."""

from dataclasses import dataclass
from fractions import Fraction

from scheduling.common.numbers import Number, simplest


@dataclass(frozen=True)
class Surplus:
    """Each party's gain in money before any payment, and the manufacturer's bargaining power from 0 to 1.

    A payment goes from the provider to the manufacturer; a negative one goes the other way.

    >>> surplus = Surplus(manufacturer_gain=4, provider_gain=7)
    >>> surplus.saving, surplus.payment_min, surplus.payment_max, surplus.nash_payment
    (11, -4, 7, Fraction(3, 2))
    """

    manufacturer_gain: Number
    provider_gain: Number
    power: Number = Fraction(1, 2)

    @property
    def saving(self) -> Number:
        """The joint saving, which no payment changes."""
        return simplest(self.manufacturer_gain + self.provider_gain)

    @property
    def payment_min(self) -> Number:
        """With less than this the manufacturer is worse off."""
        return simplest(-self.manufacturer_gain)

    @property
    def payment_max(self) -> Number:
        """With more than this the provider is worse off."""
        return simplest(self.provider_gain)

    @property
    def nash_payment(self) -> Number:
        """The payment that gives the manufacturer its `power`'s share. At equal power it is also Shapley's."""
        return simplest(self.power * self.saving - self.manufacturer_gain)

    def gains(self, payment: Number) -> tuple[Number, Number]:
        """What the manufacturer and the provider gain after this payment."""
        return simplest(self.manufacturer_gain + payment), simplest(self.provider_gain - payment)
