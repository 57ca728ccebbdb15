"""All that a real server sends to each seat during a private game, searched for the other side's figures."""

import base64
import json
import os
import re
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np
import pyarrow as pa
import pytest
from google.protobuf.message import Message
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from scheduling import InvalidInputError, solve
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.teaching.game import Offer, Party
from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.playing import unplayed
from scheduling.teaching.rooms.service import Rooms, code_of, projector_secret
from scheduling.teaching.rooms.state import Setup
from scheduling.teaching.rooms.store import Store
from scheduling.teaching.stakes import Stakes
from tests.browser.conftest import PATIENCE_SECONDS
from tests.teaching.test_rooms import HERE

WORTH, REGULAR, EXPRESS = 1_234_577, 3_141_601, 5_772_157
PAYMENTS = (11, 23, -37)


def texts(value):
    """Everything in a message as text, with what is encoded in it decoded."""
    if isinstance(value, Message):
        for _, field in value.ListFields():
            yield from texts(field)
    elif isinstance(value, bytes):
        yield from texts(value.decode(errors="replace"))
        with suppress(pa.ArrowException, OSError):
            yield from texts(pa.ipc.open_stream(value).read_all().to_pydict())
    elif isinstance(value, str):
        yield value
        if value.startswith(("{", "[")):
            with suppress(ValueError):
                yield from texts(json.loads(value))
        for token in re.findall(r"[\w.~-]{60,}", value):
            with suppress(InvalidInputError):
                yield decode_link(token).case.model_dump_json()
    elif hasattr(value, "items"):
        if "bdata" in value:
            yield from texts(np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"]).tolist())
        yield from texts(list(value.items()))
    elif hasattr(value, "__iter__"):
        for item in value:
            yield from texts(item)
    else:
        yield str(value)


def numbers(received):
    """Without their signs and cents. A comma may part thousands, or the numbers of a list."""
    text = "\n".join(texts(received))
    return {
        int(it.replace(",", "")) for form in (r"\d+", r"\d{1,3}(?:,\d{3})+") for it in re.findall(rf"\b{form}\b", text)
    }


class Phone:
    """It speaks Streamlit's protocol and sends no ticks, so whatever it did not ask for was pushed."""

    def __init__(self, server, stack):
        self.server, self.stack, self.cookies, self.received = server, stack, {}, []

    def open(self, page, query):
        self.page, self.query, self.ids, self.screen, self.hash = page, query, {}, "", ""
        self.fetch(f"/{page}?{query}")
        address = f"{self.server.replace('http', 'ws')}/_stcore/stream"
        self.socket = self.stack.enter_context(
            connect(address, additional_headers=self.headers, proxy=None, max_queue=None)
        )
        self.press()
        self.sees("")

    @property
    def headers(self):
        return {"Cookie": "; ".join(map("=".join, self.cookies.items()))}

    def fetch(self, path):
        with build_opener(ProxyHandler({})).open(Request(urljoin(self.server, path), headers=self.headers)) as answer:
            self.received += [str(answer.headers), answer.read()]

    def press(self, button="", **typed):
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.page_script_hash, state.query_string = self.page, self.hash, self.query
        for key, text in typed.items():
            state.widget_states.widgets.add(id=self.ids[key], string_value=text)
        if button:
            key = [key for key in self.ids if key.startswith(button)][-1]
            state.widget_states.widgets.add(id=self.ids[key], trigger_value=True)
        self.socket.send(message.SerializeToString())

    def sees(self, words):
        """Read on until a whole page has the words."""
        while True:
            message = ForwardMsg.FromString(self.socket.recv(PATIENCE_SECONDS))
            self.received.append(message)
            self.hash = message.navigation.page_script_hash or self.hash
            text = "\n".join(texts(message))
            assert not message.delta.new_element.HasField("exception"), text
            assert "Something went wrong" not in text
            self.screen = text if message.HasField("new_session") else f"{self.screen}\n{text}"
            self.ids |= {key: whole for whole, key in re.findall(r"^(\$\$ID-\w+-(\w+))$", text, re.M)}
            self.cookies |= dict(re.findall(r'\["(interstage_\w+)", "([^"]+)"\]', text))
            for path in re.findall(r"/media/[\w.]+", text):
                self.fetch(path)
            is_whole = message.HasField("script_finished") and message.script_finished == message.FINISHED_SUCCESSFULLY
            if is_whole and words in self.screen:
                return


def secrets_of(game):
    """Each party's own figures, and all that would give them away."""
    plans = [*game.coordination.front, game.best.benchmark]
    offers = [Offer(Party.MANUFACTURER, 1, plan, payment) for plan in plans for payment in (0, *PAYMENTS)]
    own = {Party.MANUFACTURER: {WORTH}, Party.PROVIDER: {REGULAR, EXPRESS, *(plan.cost for plan in plans)}}
    joint = {game.best.saving, game.nash_gain, game.best.nash_payment}
    figures = {who: own[who] | joint | {game.gains(offer)[who] for offer in offers} for who in Party}
    return {who: {int(abs(it)) for it in figures[who] if abs(it) > 1000} for who in Party}


def test_no_seat_is_sent_the_other_sides_secrets_until_the_game_is_over(server, five_orders):
    case = five_orders.replace(
        time_value=WORTH,
        regular=five_orders.regular.replace(cost=REGULAR),
        express=five_orders.express.replace(cost=EXPRESS),
        description=f"Time is worth {WORTH}, and trips cost {REGULAR} and {EXPRESS}.",
    )
    stakes = Stakes.of(solve(case, "coordinate"), solve(case, "manufacturer-dominates"))
    rooms = Rooms(Store(Path(os.environ["INTERSTAGE_DATA"]) / "rooms.sqlite"), gone_seconds=3600)
    teacher = rooms.open(Setup(case=case, stakes=stakes, is_public=False), HERE)
    code = code_of(teacher)
    with ExitStack() as stack:
        stack.callback(rooms.store.close)
        phones = [Phone(server, stack), Phone(server, stack)]
        for phone, name in zip(phones, "AB", strict=True):
            phone.open("join", f"room={code}")
            phone.press("join_room", join_code=code, join_name=name)
            phone.sees("You are in")
        rooms.start(teacher, 1)
        rooms.join(code, "C", HERE)  # A second pair, which keeps the game open.
        for phone in phones:
            phone.sees("You are the")
        maker, carrier = sorted(phones, key=lambda phone: "You are the 3PL" in phone.screen)

        for step, payment in enumerate(PAYMENTS):
            mover, other = (carrier, maker) if step % 2 else (maker, carrier)
            payer = "3PL pays manufacturer" if payment > 0 else "Manufacturer pays 3PL"
            mover.press("game_offer", game_amount=str(abs(payment)), game_payer=payer, game_message=f"Note {step}")
            for phone in (mover, other):
                phone.sees(f"Note {step}")
        for change, words in ((rules.pause, "has paused"), (rules.resume, "Round 2")):
            rooms.teach(teacher, change)
            for phone in phones:
                phone.sees(words)
        carrier.press("game_accept")
        for phone in phones:
            phone.sees("Other pairs are still playing")
            for page in ("class", "projector", "join"):  # The cookie opens nothing else, and leads back to the seat.
                phone.open(page, f"room={code}")
            assert "Deal in round 2" in phone.screen

        room = rooms.for_teacher(teacher)
        assert tuple(move.payment for move in room.game.pairs[0].moves[:-1]) == PAYMENTS
        secrets = secrets_of(unplayed(room.setup, room.game.terms))
        for phone, other, party, own in (
            (maker, carrier, Party.MANUFACTURER, WORTH),
            (carrier, maker, Party.PROVIDER, REGULAR),
        ):
            assert own in numbers(phone.received)
            assert not numbers(phone.received) & secrets[party.other]
            everything, seat = "\n".join(texts(phone.received)), f"interstage_seat_{code}"
            keys = (phone.cookies[seat], other.cookies[seat], teacher, projector_secret(teacher))
            assert [key.partition(".")[2] in everything for key in keys] == [True, False, False, False]

        rooms.teach(teacher, lambda room, _: rules.end(room))
        for phone in phones:
            phone.sees("The Nash deal is")
            assert {WORTH, REGULAR, EXPRESS, room.setup.stakes.front[0].cost} <= numbers(phone.received)


@pytest.mark.parametrize("form", ["words", "number", "table", "chart", "link"])
def test_the_search_finds_a_figure_however_it_is_sent(five_orders, form):
    message = ForwardMsg()
    element = message.delta.new_element
    if form == "words":
        element.markdown.body = f"It costs €{WORTH:,}.50"
    elif form == "number":
        element.slider.max = WORTH
    elif form == "table":
        table, sink = pa.table({"cost": [float(WORTH)]}), pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table)
        element.dataframe.arrow_data.data = sink.getvalue().to_pybytes()
    elif form == "chart":
        packed = base64.b64encode(np.array([-WORTH], "f8").tobytes()).decode()
        element.plotly_chart.spec = json.dumps({"data": [{"y": {"dtype": "f8", "bdata": packed}}]})
    else:
        message.page_info_changed.query_string = f"case={encode_link(five_orders.replace(time_value=WORTH))}"
    assert WORTH in numbers([message])
