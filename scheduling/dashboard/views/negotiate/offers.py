"""The table of a game's offers."""

from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game
from scheduling.wording.variants import Cell


def show_offers(game: Game, *, latest_first: bool = False) -> None:
    """Two columns that wrap, so that a phone shows all of an offer."""
    offers = game_wording.history(game)[:: -1 if latest_first else 1]
    rows: dict[str, list[Cell | str]] = {
        it.title: [Cell(it.plan, note=f"{it.payment}. “{it.message}”" if it.message else it.payment), it.gains]
        for it in offers
    }
    if rows:
        side_by_side(["Offer", "Against no deal"], rows)
