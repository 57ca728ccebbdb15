"""The sample from which a case has inherited its terms."""

from scheduling.files.cases.samples import samples
from scheduling.interstage.case import InterstageCase, Names


def sample_behind(case: InterstageCase) -> InterstageCase | None:
    """The sample that the case began as, known by its name, its description or its made-up manufacturer."""

    def signs(it: InterstageCase) -> set[str]:
        return {it.name, it.description, it.names.manufacturer} - {"", Names().manufacturer}

    return next((sample for sample in samples().values() if signs(sample) & signs(case)), None)
