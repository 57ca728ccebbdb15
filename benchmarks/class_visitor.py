"""A visitor who speaks Streamlit's websocket protocol as a browser does, but draws nothing."""

import asyncio
import re
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection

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


class Visitor:
    def __init__(self, seat: int, seed: int, root: str, tally: Tally) -> None:
        self._mark, self._root, self._tally = f"Seat{seat}x", root, tally
        case = generate_case(20, seed)
        orders = tuple(order.model_copy(update={"id": self._mark + order.id}) for order in case.orders)
        self._query = f"case={encode_link(case.replace(name=self._mark, orders=orders))}"
        self._page = ""
        self._hashes: dict[str, str] = {}
        self._buttons: dict[str, str] = {}
        self._ticks: dict[str, float] = {}  # The fragments that ask to be run again, and how often.
        self._saw_own = self._has_begun = False
        self._drawn, self._idle = asyncio.Event(), asyncio.Event()

    async def listen(self, socket: ClientConnection) -> None:
        self._socket = socket
        async for data in socket:
            assert isinstance(data, bytes)
            marks = {mark.decode() for mark in _MARK.findall(data)}
            self._saw_own |= self._mark in marks
            self._tally.foreign += bool(marks - {self._mark})
            self._take(ForwardMsg.FromString(data))

    async def open(self, page: str, kind: str) -> None:
        self._page = page
        await self._act(self._rerun(), kind)
        self._query = ""

    async def press(self, key: str, kind: str) -> None:
        message = self._rerun()
        message.rerun_script.widget_states.widgets.add(id=self._buttons[key], trigger_value=True)
        await self._act(message, kind)

    async def think(self, seconds: float) -> None:
        """Meanwhile the progress bar ticks, as it does in a browser."""
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            interval = min(self._ticks.values(), default=0.5)
            await asyncio.sleep(min(left, interval))
            if left > interval and self._ticks and self._idle.is_set():
                message = self._rerun()
                message.rerun_script.fragment_id, message.rerun_script.is_auto_rerun = next(iter(self._ticks)), True
                await self._socket.send(message.SerializeToString())

    def _rerun(self) -> BackMsg:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_name = self._query, self._page
        state.page_script_hash = self._hashes.get(self._page, "")
        state.context_info.url = f"{self._root}/{self._page}"
        return message

    async def _act(self, message: BackMsg, kind: str) -> None:
        """Timed until the whole page has arrived."""
        began = time.monotonic()
        self._saw_own = self._has_begun = False
        self._drawn.clear()
        await self._socket.send(message.SerializeToString())
        with suppress(TimeoutError):
            await asyncio.wait_for(self._drawn.wait(), PATIENCE_SECONDS)
        self._tally.seconds[kind].append(time.monotonic() - began)
        if not (self._drawn.is_set() and self._saw_own):
            self._tally.errors.append(f"/{self._page} did not show the case of {self._mark}")

    def _take(self, message: ForwardMsg) -> None:
        match message.WhichOneof("type"):
            case "new_session":
                self._idle.clear()
            case "navigation":  # Sent by each run of the whole page.
                self._ticks.clear()
                self._hashes = {page.url_pathname: page.page_script_hash for page in message.navigation.app_pages}
                self._has_begun = message.navigation.page_script_hash == self._hashes[self._page]
            case "auto_rerun":
                self._ticks[message.auto_rerun.fragment_id] = message.auto_rerun.interval
            case "page_not_found":
                self._tally.errors.append(f"/{self._page} was not found")
            case "delta" if message.delta.HasField("new_element"):
                self._read(message.delta.new_element)
            case "script_finished" if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                self._idle.set()
                if self._has_begun and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                    self._drawn.set()

    def _read(self, element: Element) -> None:
        if element.HasField("button"):
            self._buttons[element.button.id.rpartition("-")[2]] = element.button.id
        elif element.HasField("exception"):
            self._tally.errors.append(f"/{self._page}: {element.exception.type}: {element.exception.message}")
        elif element.HasField("alert") and element.alert.format == Alert.ERROR:
            self._tally.errors.append(f"/{self._page}: {element.alert.body}")
