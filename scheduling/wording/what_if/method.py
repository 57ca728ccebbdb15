"""How each view is computed, as Markdown."""

_TIMETABLE = """
A new time between departures stretches the timetable's pattern and repeats it until it lasts as long as before. A
shift moves every departure, and drops those that would leave before production starts. With working hours, no
departure comes onto a day that has none today, and the time between departures leaves those days out. Without working
hours, departures can fall on any day.

Overtime follows each day's last shift. A Saturday shift starts at the same time of day as the working day before it.
Neither adds a departure. Time gained counts only the hours in which the second plant is open.
"""

SWEEP = f"""
The case is solved again for each value, with all other terms as they are today. Lines only join the points: nothing is
known about the values in between. Every value gets a quick answer first, which is then improved. The time limit holds
for each value and scenario.

**Coordinate** has many efficient plans. The one shown is best for both parties together: it has the least transport
cost plus finish time, the latter priced at the worth of time. It keeps no delivery promise.
{_TIMETABLE}"""

PROMISE = """
This is the price of responsiveness: the least that the 3PL pays for each delivery promise (T) when the manufacturer
dominates. The curve is exact, not sampled. Each dot is the shortest promise that allows a lower cost than the step
before, and that cost holds until the next dot. With due dates the cost can rise once: where the promise is long enough
for Johnson's sequence, the manufacturer takes that and no longer works by due date.
"""

MAP = f"""
For each pair of values, both the benchmark and the efficient plans are solved again. A cell is what coordinating saves
under those terms: the fall in transport cost plus the time gained, priced at the worth of time.

A large saving shows where a deal matters, not which terms are best: poor terms often leave more to gain. A saving
marked ≥ may still grow; one marked ≈ rests on an unproven benchmark.
{_TIMETABLE}"""

CHANGES = f"""
Each term moves by one modest step: a tenth off a price, a quarter off a travel time or the time between departures, a
quarter more on the promise, one more place or vehicle (a tenth more on a large capacity in load units), a shift of the
timetable, later due dates, an hour more a day, or a Saturday shift. A saving is the fall in transport cost plus the
time gained within today's hours, priced at the worth of time. What it would cost to bring the change about, such as
overtime pay, is not counted.

**With a deal** compares the best coordinated plans before and after the change, and decides the order. **Without a
deal** compares the benchmarks. Coordinated plans keep no promise, so a longer one helps only without a deal. Hatched
bars are not proven.
{_TIMETABLE}"""
