"""A browser's tab that speaks Streamlit's websocket protocol, but draws nothing."""

import asyncio
import re
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import numpy as np
from interstage_speed import header, row
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect
from websockets.exceptions import WebSocketException
from websockets.typing import Subprotocol

from scheduling import generate_case
from scheduling.files.cases.links import encode_link

PATIENCE_SECONDS = 60
# A visitor's mark is in the case's name and in each order's id, so it shows in plans, charts and tables.
_MARK = re.compile(rb"Seat\d+x")


@dataclass
class Tally:
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)
    foreign: int = 0

    def add(self, kind: str, began: float) -> None:
        self.seconds[kind].append(time.monotonic() - began)

    def is_slow(self, kind: str, target: float) -> bool:
        return bool(np.percentile(self.seconds.get(kind, [np.inf]), 95) > target)

    def show(self, title: str) -> None:
        header(title, "Count", "Median", "95%", "Longest")
        for kind, seconds in self.seconds.items():
            row(kind, len(seconds), *(f"{it:.2f} s" for it in np.percentile(seconds, [50, 95, 100])))


class Tab:
    """`screen` holds the bytes of the last page that arrived whole, and `inputs` its enabled inputs by key."""

    def __init__(self, port: int, tally: Tally, page: str = "", query: str = "") -> None:
        self._host, self._tally, self._page, self._query = f"127.0.0.1:{port}", tally, page, query
        self.screen = b""
        self.inputs: dict[str, Element] = {}
        self._arriving: list[bytes] = []
        self._arriving_inputs: dict[str, Element] = {}
        self._values: dict[str, str] = {}
        self._fragments: dict[str, str] = {}  # An edit of an input inside a fragment runs only that.
        self._hashes: dict[str, str] = {}
        self._ticks: dict[str, asyncio.Task[None]] = {}  # Of the fragments that ask to be run again and again.
        self._has_begun = self._has_answered = False
        self._edited = ""
        self._drawn = asyncio.Event()

    @asynccontextmanager
    async def connected(self) -> AsyncIterator[None]:
        """A failure inside ends the visit, and counts as an error."""
        address, protocols = f"ws://{self._host}/_stcore/stream", [Subprotocol("streamlit")]
        try:
            async with (
                asyncio.TaskGroup() as self._tasks,
                connect(address, subprotocols=protocols, max_size=None, proxy=None, ping_interval=None) as self._socket,
            ):
                listening = self._tasks.create_task(self._listen())
                yield
                listening.cancel()
                self._stop_ticks(*self._ticks)
        except* (OSError, KeyError, WebSocketException) as error:
            self._tally.errors.append(f"/{self._page}: {error.exceptions!r}")

    async def send(self, button: str = "", **typed: str) -> None:
        """Ask for the page, after a click or with new values of inputs, without waiting for it."""
        self._values |= typed
        message = self._rerun()
        if button:
            message.rerun_script.widget_states.widgets.add(id=self.inputs[button].button.id, trigger_value=True)
        elif typed:
            message.rerun_script.fragment_id = self._fragments[next(iter(typed))]
        self._has_begun, self._edited = False, message.rerun_script.fragment_id
        self._drawn.clear()
        await self._socket.send(message.SerializeToString())

    async def drawn(self, seconds: float = PATIENCE_SECONDS) -> None:
        """Wait for a whole page, or the edited fragment, that was begun after the last `send`."""
        await asyncio.wait_for(self._drawn.wait(), seconds)

    async def until(self, is_there: Callable[[], object], seconds: float = PATIENCE_SECONDS) -> None:
        async with asyncio.timeout(seconds):
            while not is_there():
                self._drawn.clear()
                await self._drawn.wait()

    async def sees(self, words: str, seconds: float = PATIENCE_SECONDS) -> None:
        await self.until(lambda: words.encode() in self.screen, seconds)

    async def gets(self, key: str, seconds: float = PATIENCE_SECONDS) -> None:
        await self.until(lambda: key in self.inputs, seconds)

    def _rerun(self) -> BackMsg:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_name = self._query, self._page
        state.page_script_hash = self._hashes.get(self._page, "")
        state.context_info.url = f"http://{self._host}/{self._page}"
        for key in self._values.keys() & self.inputs.keys():
            widget = getattr(self.inputs[key], self.inputs[key].WhichOneof("type") or "")
            state.widget_states.widgets.add(id=widget.id, string_value=self._values[key])
        return message

    async def _tick(self, fragment: str, interval: float) -> None:
        while True:
            await asyncio.sleep(interval)
            message = self._rerun()
            message.rerun_script.fragment_id, message.rerun_script.is_auto_rerun = fragment, True
            await self._socket.send(message.SerializeToString())

    def _stop_ticks(self, *fragments: str) -> None:
        for fragment in self._ticks.keys() & fragments:
            self._ticks.pop(fragment).cancel()

    async def _listen(self) -> None:
        async for data in self._socket:
            assert isinstance(data, bytes)
            self._take(data)

    def _take(self, data: bytes) -> None:
        message = ForwardMsg.FromString(data)
        self._arriving.append(data)
        match message.WhichOneof("type"):
            case "navigation":  # Sent by each run of the whole page.
                self._stop_ticks(*self._ticks)
                self._arriving, self._arriving_inputs = [], {}
                self._hashes = {page.url_pathname: page.page_script_hash for page in message.navigation.app_pages}
                self._has_begun = message.navigation.page_script_hash == self._hashes[self._page]
            case "auto_rerun" if (fragment := message.auto_rerun.fragment_id) not in self._ticks:
                self._ticks[fragment] = self._tasks.create_task(self._tick(fragment, message.auto_rerun.interval))
            case "stop_auto_rerun":
                self._stop_ticks(*message.stop_auto_rerun.fragment_ids)
            case "page_not_found":
                self._tally.errors.append(f"/{self._page} was not found")
            case "delta" if message.delta.HasField("new_element"):
                self._read(message.delta.new_element, message.delta.fragment_id)
                self._has_answered |= bool(self._edited) and self._edited == message.delta.fragment_id
            case "script_finished" if self._has_begun and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                self.screen, self.inputs = b"".join(self._arriving), self._arriving_inputs
                self._edited, self._has_answered = "", False
                self._drawn.set()
            case "script_finished" if self._has_answered:
                self._edited, self._has_answered = "", False
                self._drawn.set()

    def _read(self, element: Element, fragment: str) -> None:
        kind = element.WhichOneof("type")
        if kind in ("button", "selectbox", "text_input") and not (widget := getattr(element, kind)).disabled:
            key = widget.id.rpartition("-")[2]
            self._arriving_inputs[key], self._fragments[key] = element, fragment
        elif kind == "exception":
            self._tally.errors.append(f"/{self._page}: {element.exception.type}: {element.exception.message}")
        elif kind == "alert" and element.alert.format == Alert.ERROR:
            self._tally.errors.append(f"/{self._page}: {element.alert.body}")


class Visitor(Tab):
    """It comes with a link to a case of its own, and must be sent no other."""

    def __init__(self, port: int, tally: Tally, seat: int, seed: int) -> None:
        self._mark = f"Seat{seat}x"
        case = generate_case(20, seed)
        orders = tuple(order.model_copy(update={"id": self._mark + order.id}) for order in case.orders)
        super().__init__(port, tally, query=f"case={encode_link(case.replace(name=self._mark, orders=orders))}")

    async def open(self, page: str, kind: str) -> None:
        self._page = page
        await self.press("", kind)
        self._query = ""

    async def press(self, button: str, kind: str) -> None:
        """Timed until the whole page has arrived."""
        began = time.monotonic()
        await self.send(button)
        await self.drawn()
        self._tally.add(kind, began)
        if self._mark.encode() not in self.screen:
            self._tally.errors.append(f"/{self._page} did not show the case of {self._mark}")

    def _take(self, data: bytes) -> None:
        self._tally.foreign += any(mark.decode() != self._mark for mark in _MARK.findall(data))
        super()._take(data)
