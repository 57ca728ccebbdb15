"""What an upload needs for an interstage case: flow-shop files, regular vehicles, and what was a sample's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.editor import history
from scheduling.dashboard.editor.models.interstage import hours_tab, vehicles
from scheduling.dashboard.editor.models.interstage.modes import with_missing_mode
from scheduling.dashboard.editor.models.interstage.order_columns import read_orders
from scheduling.dashboard.editor.uploads.case_reader import CaseReader, name_from
from scheduling.dashboard.editor.uploads.reading import Reading, UploadRequest
from scheduling.files.cases.interstage.flow_shops import assumed_case, flow_shop_orders
from scheduling.files.cases.interstage.inherited import sample_behind
from scheduling.files.cases.interstage.stand_ins import TIMETABLE, counts_another_load, suited
from scheduling.files.cases.original_dates import forget_original_dates
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.flowshop import FlowShop, parse_flow_shops
from scheduling.files.tables.records import with_rows
from scheduling.files.tables.understood import Understood
from scheduling.interstage.assumed import not_given, with_assumed
from scheduling.interstage.case import InterstageCase, Names, confirmed, has_due_dates, has_hours, has_sizes, load_unit
from scheduling.interstage.generator import DESCRIPTION
from scheduling.wording import assumed, hours
from scheduling.wording.units import count

_Request = UploadRequest[InterstageCase]
_Reading = Reading[InterstageCase]


class InterstageReader(CaseReader):
    text_formats = "a CSV, or a flow-shop benchmark file"
    kinds: ClassVar = {"orders": "Orders, with a time at each plant", "timetable": "Departures of the regular vehicles"}

    def own_format(self, request: _Request, text: str) -> _Reading | None:
        shops = parse_flow_shops(text, request.choices)
        return self._flow_shop(request, shops) if shops else None

    def departures(self, request: _Request) -> _Reading:
        caution = (
            "The case had no regular vehicles. Their capacity, travel time and price are assumed to be "
            "those of the express vehicles: check them under Vehicles."
        )
        case = request.case if request.case.regular else with_missing_mode(request.case)
        reading = super().departures(replace(request, case=case))
        return replace(
            reading, case=confirmed(reading.case, TIMETABLE), cautions=(caution,) * (not request.case.regular)
        )

    def orders(self, request: _Request) -> _Reading:
        case, understood, cautions = read_orders(request)
        reading = self.on_current_terms(request, case, understood)
        return replace(reading, cautions=(*cautions, *reading.cautions))

    def on_current_terms(self, request: _Request, case: InterstageCase, understood: list[Understood]) -> _Reading:
        reading, before = super().on_current_terms(request, case, understood), request.case
        case, made_up = forget_original_dates(reading.case), _made_up(before)
        marks = not_given(before, made_up) - {"start"}
        if before.start is None or (case.start == before.start and "start" in not_given(before, made_up)):
            marks.add("start")
        case = with_assumed(case, marks)
        if made_up:
            case = case.replace(names=_without_names_of(made_up, case.names, understood[0].columns))
        if made_up and case.load_unit == made_up.load_unit and "size" not in understood[0].columns:
            case = case.replace(load_unit="")
        fitted = suited(case, before)
        doubts = self.doubts(before, fitted)
        note = assumed.after_upload(case, fitted, with_timetable=request.answered("kind") != "both")
        return replace(
            reading,
            case=fitted,
            cautions=(*self.about_terms(note or reading.cautions[0]), *doubts),
            follow_ups=tuple(doubts.values()),
        )

    def about_terms(self, caution: str) -> tuple[str, ...]:
        return (caution,)

    def doubts(self, before: InterstageCase, case: InterstageCase) -> dict[str, Callable[[], None]]:
        """What the new orders call into question, each with what draws the inputs for it."""
        found: dict[str, Callable[[], None]] = {
            hours.never_stopping(case) if has_due_dates(case) else "": hours_tab.way_to_hours,
            _capacity_doubt(before, case): vehicles.edit_capacities,
        }
        return {doubt: draw for doubt, draw in found.items() if doubt}

    def what_stays(self, request: _Request) -> str:
        timetable = "" if request.answered("kind") == "both" else ", the timetable"
        worth = "" if request.case.time_value is None else ", the worth of time"
        shifts = ", the working hours" if has_hours(request.case) else ""
        return f"The vehicles, their prices{timetable}{shifts}{worth} and the promise"

    def _flow_shop(self, request: _Request, shops: Sequence[FlowShop]) -> _Reading:
        shop = shops[0]
        if len(shops) > 1:
            sizes = {each.name: f"{each.name}: {len(each.times):,} orders, {each.machines} machines" for each in shops}
            if len(sizes) < len(shops):
                raise InvalidInputError.at(
                    "", "two flow-shop instances have the same name; give each a name of its own"
                )
            name = request.ask("instance", f"Which of its {len(shops):,} flow-shop instances?", sizes)
            shop = next(each for each in shops if each.name == name)
        machines = {str(number): f"Machine {number}" for number in range(1, shop.machines + 1)}
        first = request.ask("first", "Which machine is the first plant?", machines)
        del machines[first]
        second = request.ask("second", "Which is the second plant?", machines) if len(machines) > 1 else min(machines)
        terms = {"assumed": "Assume terms that suit these orders", "current": "Keep the terms of the current case"}
        assumes = request.ask("terms", "The file says nothing of transport. Which terms apply?", terms) == "assumed"
        choices = replace(request.choices, instance=shop.name, machines=f"{first},{second}")
        imported, source = flow_shop_orders(shops, choices, Calendar(request.case.start, request.case.time_unit))
        if not assumes:
            return self.on_current_terms(request, with_rows(request.case, imported), [imported.understood])
        case = assumed_case(imported.rows, source).replace(name=name_from(request), pins=request.case.pins)
        caution = "The vehicles, the timetable, the prices and the promise are assumed. They are not from the file."
        return Reading(
            case, f"Opened a case with its {count(len(case.orders), 'order')}.", (imported.understood,), (caution,)
        )


def _made_up(case: InterstageCase) -> InterstageCase | None:
    """The sample or the random case that this one began as."""
    if case.description != DESCRIPTION:
        return sample_behind(case)
    opened = history.as_opened(case)
    return opened if isinstance(opened, InterstageCase) else case


def _capacity_doubt(before: InterstageCase, case: InterstageCase) -> str:
    was, now = load_unit(before), load_unit(case)
    if has_sizes(case) and counts_another_load(before, case):
        return f"The capacities counted {was}, and now count {now}. Say how many {now} a vehicle holds."
    if has_sizes(before) and all(order.size == 1 for order in case.orders):
        return f"The capacities count {was}, and each of these orders takes one place. Check them."
    return ""


def _without_names_of(sample: InterstageCase, names: Names, titles: Mapping[str, str]) -> Names:
    """A sample's made-up companies must not end up in the user's brief. A plant stays if the file names it too."""
    own = {
        key: name
        for key, name in names
        if name != getattr(sample.names, key) or name.casefold() in titles.get(key, "").casefold()
    }
    return Names().replace(**own)
