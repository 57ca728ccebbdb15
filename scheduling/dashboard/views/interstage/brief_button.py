"""The button that downloads the brief."""

from scheduling.dashboard.background import searches
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.views.interstage import deal_terms
from scheduling.dashboard.views.interstage.current import chosen_benchmark, current_case
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem
from scheduling.files.brief.page import brief_html
from scheduling.interstage.deal.agreement import todays_plan
from scheduling.interstage.results import Scenario


def brief_button(label: str = "Download the brief") -> None:
    note_beside_download("brief", "The brief")
    brief_download("brief", label)


def brief_download(key: str, label: str) -> None:
    """The brief has the terms of the page Share the savings, and is built when it is asked for."""
    case, benchmark = current_case(), chosen_benchmark()
    worth, power, method = deal_terms.time_value(case), deal_terms.power(), chosen_method(case)
    asker, given = searches.asker_for(case), todays_plan(case)

    def build() -> bytes:
        wanted: dict[str, str] = {} if given else {benchmark: "auto"}
        found = searches.collect(asker, wanted | {Scenario.COORDINATE: method})
        together, before = found[Scenario.COORDINATE], given or found[benchmark]
        return brief_html(case, together, before, power=power, assumed_time_value=worth)

    blocks.download(label, build, f"{file_stem(case.name, 'brief')}.html", icon=":material/description:", key=key)
