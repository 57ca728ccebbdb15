"""How each scenario works, as Markdown with no text of the user's in it."""

from scheduling.interstage.case import InterstageCase, has_due_dates, has_hours, has_sizes
from scheduling.interstage.results import Scenario

MODEL = """\
A **manufacturer** makes each order at a first plant and finishes it at a second, in the same sequence at both. A
**third-party logistics provider (3PL)** carries the orders in between, on timetabled *regular* vehicles or on *express*
vehicles that leave at any time.

The manufacturer wants an early **finish time** for the last order (the makespan). The 3PL wants a low **transport
cost**, the sum of its trips' prices. The **delivery promise** (responsiveness, T) is the longest that an order may take
from being made to reaching the second plant.

The four scenarios differ in who decides. They come from Liangliang Fu's thesis (2014) and the paper by Agnetis, Aloulou
and Fu.
"""

READING_THE_CHART = """\
**Reading the chart.** Each trip has a colour, and its orders keep it from the first plant at the top to the second at
the bottom. Thin bars are orders that wait, for a vehicle or for their turn. A trip too short for its orders' names
shows how many it carries. Point at a bar for its times, drag to zoom, and double-click to zoom out.
"""

# What a scenario's name means: in a few words for a card, and in a line for its page.
WHO_DECIDES = {
    Scenario.MANUFACTURER_DOMINATES: "The manufacturer decides first",
    Scenario.PROVIDER_DOMINATES: "The 3PL decides first",
    Scenario.PROVIDER_NEGOTIATES: "Orders may wait, the finish holds",
    Scenario.COORDINATE: "Both decide together",
}
SUMMARIES = {
    Scenario.MANUFACTURER_DOMINATES: "The manufacturer decides first: it sets the sequence, and its logistics provider "
    "(the 3PL) must keep up.",
    Scenario.PROVIDER_DOMINATES: "The logistics provider (3PL) decides first: it offers the cheapest trips that keep "
    "the delivery promise, and pays for all of them.",
    Scenario.PROVIDER_NEGOTIATES: "The logistics provider (3PL) may let orders wait longer than promised, if the last "
    "one is finished no later.",
    Scenario.COORDINATE: "Both decide the sequence and the trips together, and need not keep the delivery promise.",
}

METHODS = {
    Scenario.MANUFACTURER_DOMINATES: """\
1. The manufacturer fixes the sequence that would be fastest if transport took no time (Johnson's rule). Orders that
   take no longer at the first plant than at the second go first, shortest first. The others follow, longest finishing
   work first.
2. The 3PL takes the cheapest trips that bring every order to the second plant within the delivery promise.
3. Among equally cheap choices, the one that finishes first is shown.

This outcome is the usual benchmark for the other scenarios.
""",
    Scenario.PROVIDER_DOMINATES: """\
1. The 3PL imagines the sequence that suits it best, and finds the cheapest trips that keep the delivery promise.
2. Those vehicles are its **offer**: so many regular vehicles at each departure, and so many express trips.
3. The manufacturer **answers** with the sequence and loads that finish first with those vehicles. The delivery promise
   no longer applies, since the manufacturer chooses the loads itself.

The 3PL pays for the whole offer, used or not. Another offer of the same cost could give another finish time.
""",
    Scenario.PROVIDER_NEGOTIATES: """\
1. The manufacturer keeps its sequence.
2. The 3PL asks to drop the delivery promise on each order. In return it guarantees that the last order is finished no
   later than when the manufacturer dominates.
3. Orders that would only have queued at the second plant can now wait for a cheaper or fuller vehicle. The 3PL takes
   the cheapest trips that keep the guarantee.

The manufacturer loses nothing, so it has no reason to refuse. The papers call this Mechanism 1.
""",
    Scenario.COORDINATE: """\
1. The parties choose the sequence and the trips together, with no delivery promise.
2. A plan is **efficient** when no other is better for one party and as good for the other. The efficient plans form
   the Pareto front.
3. Neither party accepts less than it gets in the **benchmark**. Of the plans that are left, the manufacturer would pick
   the fastest and the 3PL the cheapest. The papers call this Mechanism 2.
4. A party's **price of dominance** is what it loses when the other one picks. With finish time $C_4$ and cost $TC_4$
   for the manufacturer's pick, and $C_5$ and $TC_5$ for the 3PL's, it is $(C_5 - C_4) / C_5$ for the manufacturer and
   $(TC_4 - TC_5) / TC_4$ for the 3PL.
""",
}


def reading_the_week(case: InterstageCase) -> str:
    """What working hours, sizes and due dates add to a Gantt chart. Empty for a case with none."""
    notes = (
        (has_hours, "Grey is closed time, in which work pauses and vehicles still run."),
        (has_sizes, "Beside each trip is its load. An order on several trips has a stripe in the colour of each."),
        (has_due_dates, "Diamonds are due dates, with the number of orders due then."),
    )
    return " ".join(note for applies, note in notes if applies(case))


def rules_of_the_week(case: InterstageCase) -> str:
    """What they add to the rules of every scenario. Empty for a case with none."""
    notes = (
        (has_hours, "Work pauses while a plant is closed. The delivery promise runs on."),
        (has_sizes, "An order may be split over trips. Its finishing starts when all of it has arrived."),
        (
            has_due_dates,
            "Every plan keeps the due dates. Where Johnson's rule cannot, a manufacturer that sets the sequence takes "
            "the orders by due date.",
        ),
    )
    return " ".join(note for applies, note in notes if applies(case))
