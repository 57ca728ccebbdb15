"""A class's debrief in plain words and tables."""

from scheduling.charts.class_deals import Kind
from scheduling.common.numbers import share
from scheduling.common.status import Status
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game, Party
from scheduling.teaching.rooms.debrief import Debrief, Group, PairResult
from scheduling.wording import deal, units
from scheduling.wording.tables import Row

TITLES: dict[Kind, str] = {
    "private": "Private information",
    "open": "Open information",
    "computer": "With the computer",
}
COLUMNS = ("Agreed", "Took the full saving", "Left on the table", "Manufacturer's gain", "3PL's gain")
_LEADERS = 3


def finding(debrief: Debrief) -> str:
    group, stakes = debrief.headline, debrief.stakes
    pairs = units.count(len(group.results), "pair")
    if "computer" in debrief.groups:
        pairs += " of two students" if len(debrief.groups) > 1 else " with the computer"
    possible = f"the {units.money(stakes.case, stakes.best.saving)} that a pair could save"
    if stakes.best.status is not Status.OPTIMAL:
        possible += " with the best plan found"
    left = f"{units.money(stakes.case, group.mean_left)} of {possible} was left on the table"
    if not group.mean_left:
        left = f"nothing was left on the table of {possible}"
    return f"{group.agreed} of {pairs} agreed{'. On average,' if len(group.results) > 1 else ', and'} {left}."


def figures(stakes: Game, group: Group) -> list[str]:
    """One for each of the `COLUMNS`. Amounts are averages."""
    case, pairs = stakes.case, len(group.results)
    return [
        f"{group.agreed} of {pairs} ({units.percent(share(group.agreed, pairs))})",
        f"{group.on_the_best_plan} of {pairs}",
        f"{units.money(case, group.mean_left)} ({units.percent(share(group.mean_left, stakes.best.saving))})",
        *(units.money(case, group.mean_gain(party)) for party in Party),
    ]


def caveats(debrief: Debrief) -> str:
    """How far the figures can be trusted."""
    groups, best = debrief.groups, debrief.stakes.best
    notes = ["Amounts are averages per pair, with no deal as no gain."]
    if cut_short := Group(debrief.results).cut_short:
        notes.append(f"The game ended before {units.count(cut_short, 'pair')} had finished.")
    if "private" in groups and "open" in groups:
        fewest = min(len(groups["private"].results), len(groups["open"].results))
        swing = f"One pair can move a share by {100 / fewest:.0f} points"
        notes.append(f"{swing}, so a gap between private and open may be chance.")
    if best.status is not Status.OPTIMAL:
        notes.append(deal.proof(debrief.stakes.case, best))
    return " ".join(notes)


def secret_figures(stakes: Game) -> str:
    case, best = stakes.case, stakes.best
    return (
        f"Worth of time: {deal.rate(case, best.time_value)}. "
        f"Transport with no deal: {units.money(case, best.benchmark.cost)}. "
        f"Nash deal: {game_wording.plan(stakes, best.plan)}; each gains {units.money(case, stakes.nash_gain)}."
    )


def leaders(debrief: Debrief, party: Party) -> str:
    """The students who gained most on one side, where no computer helped. Empty if none gained."""
    gained = [it for it in debrief.results if it.kind != "computer" and it.gain(party) > 0]
    gained.sort(key=lambda it: it.gain(party), reverse=True)
    named = ", ".join(
        f"{it.names[party]} ({units.money(debrief.stakes.case, it.gain(party))})" for it in gained[:_LEADERS]
    )
    if tied := sum(it.gain(party) == gained[_LEADERS - 1].gain(party) for it in gained[_LEADERS:]):
        named += f", and {tied} more with as much"
    return named and f"{game_wording.TITLES[party]}s who gained most: {named}."


def ending(result: PairResult) -> str:
    if agreed := result.game.deal:
        return f"Deal in round {agreed.round}"
    return "Walked away" if result.pair.is_finished else "Not finished"


def pair_rows(debrief: Debrief, *, with_names: bool) -> list[Row]:
    """Who got what."""
    case = debrief.stakes.case

    def row(result: PairResult) -> Row:
        amounts = {f"{game_wording.TITLES[party]}'s gain": result.gain(party) for party in Party}
        amounts["Left on the table"] = result.game.left_on_the_table
        played = "Private" if result.pair.is_private else "Open"
        return {
            "Pair": result.number,
            **{game_wording.TITLES[party]: result.names[party] for party in Party if with_names},
            "Information": f"{played}, with the computer" if result.kind == "computer" else played,
            "Result": ending(result),
            **{units.with_unit(title, case.currency): round(float(it), 2) for title, it in amounts.items()},
        }

    return list(map(row, debrief.results))
