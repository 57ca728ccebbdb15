"""After a game: the result against the Nash deal, and every offer."""

import streamlit as st

from scheduling.charts.offers import Gains, offer_gains, offer_map
from scheduling.dashboard.views.negotiate import choices, moves, session
from scheduling.dashboard.views.negotiate.offers import show_offers
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game, Offer, Party
from scheduling.wording import units


def show_debrief(game: Game) -> None:
    show_outcome(game)
    show_charts(game)
    show_offers(game)
    st.button("Play again", "game_again", icon=":material/refresh:", type="primary", on_click=_again)


def show_outcome(game: Game) -> None:
    case, agreed = game.case, game.deal
    blocks.finding(game_wording.result(game))
    maker, carrier, left, distance = st.container(key="figures").columns(4)
    for column, who, colour in ((maker, Party.MANUFACTURER, "blue"), (carrier, Party.PROVIDER, "orange")):
        column.metric(
            f":{colour}[{game_wording.TITLES[who]}'s gain]",
            plain(units.money(case, game.gains(agreed)[who])),
            plain(game_wording.against_nash(game, who)),
            "off",
            delta_arrow="off",
        )
    left.metric(
        "Left on the table",
        plain(game_wording.left_on_the_table(game)),
        plain(game_wording.share_left(game)),
        "off",
        delta_arrow="off",
        help="The largest joint saving, less what the two gained together.",
    )
    distance.metric(
        "Distance from Nash",
        plain(units.money(case, game.distance_from_nash)),
        help="The most by which a party's gain differs from its gain in the Nash deal.",
    )
    st.markdown(plain(game_wording.nash(game)))


def show_charts(game: Game) -> None:
    case, agreed = game.case, game.deal
    bids = [session.bid(offer) for offer in game.offers]
    front, gains = st.columns(2)
    with front:
        st.markdown("**The offers on the front**")
        figure = offer_map(
            case, game.coordination, game.best, bids, agreed=agreed.plan if agreed else None, show_nash=True
        )
        blocks.chart(figure, "game_debrief", "The offers, the deal and the Nash deal on the front.")
    with gains:
        st.markdown("**What each offer was worth, by round**")
        worths = [(session.bid(offer), _gains(game, offer)) for offer in game.offers]
        figure = offer_gains(case, game.best.saving, worths, _gains(game, agreed) if agreed else None)
        blocks.chart(figure, "game_gains", "Each offer by the manufacturer's gain and the 3PL's.")


def _gains(game: Game, offer: Offer) -> Gains:
    gains = game.gains(offer)
    return gains[Party.MANUFACTURER], gains[Party.PROVIDER]


def _again() -> None:
    """With the next game number, since this one's secret is out."""
    choices.SEED.set((choices.SEED.get() + 1) % (choices.LARGEST_SEED + 1))
    moves.forget_draft()
    session.keep(None)
