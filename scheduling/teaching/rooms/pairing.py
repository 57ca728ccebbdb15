"""Who plays whom: roles are swapped from one game to the next, and partners are new as far as the class allows."""

import random
from collections import Counter
from collections.abc import Collection, Sequence

from scheduling.teaching.game import Party
from scheduling.teaching.rooms.state import ClassGame

Partners = tuple[int | None, int | None]  # The manufacturer and the 3PL; `None` is the computer.


def pair_up(students: Collection[int], earlier: Sequence[ClassGame], draw: random.Random) -> list[Partners]:
    last_role = {it.seat(party).student: party for game in earlier for it in game.pairs for party in Party}
    met = Counter(frozenset((it.manufacturer.student, it.provider.student)) for game in earlier for it in game.pairs)
    eagerness = {Party.PROVIDER: 0, None: 1, Party.MANUFACTURER: 2}
    line: list[int | None] = [*draw.sample(sorted(students), len(students))]
    line.sort(key=lambda student: eagerness[last_role.get(student)])
    if len(line) % 2:  # The computer goes to the side that fewer students are due for.
        due = Counter(last_role.get(student) for student in line)
        line.insert(0 if due[Party.PROVIDER] < due[Party.MANUFACTURER] else len(line), None)
    makers, carriers = line[: len(line) // 2], line[len(line) // 2 :]

    # Exchanges that do no harm are taken too, which gets out of most dead ends.
    left = sum(met[frozenset(partners)] for partners in zip(makers, carriers, strict=True))
    for _ in range(200 * len(makers)):
        if not left:
            break
        one, other = draw.randrange(len(makers)), draw.randrange(len(makers))
        before, after = (
            met[frozenset((makers[one], carriers[first]))] + met[frozenset((makers[other], carriers[second]))]
            for first, second in ((one, other), (other, one))
        )
        if after <= before:
            carriers[one], carriers[other], left = carriers[other], carriers[one], left + after - before
    return list(zip(makers, carriers, strict=True))
