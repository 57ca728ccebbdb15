"""`interstage exercises`: a different case for each student, with an answer key."""

from itertools import takewhile
from pathlib import Path
from typing import Annotated

import typer

from scheduling.cli.output import fault_of_output, write
from scheduling.cli.printing import literal
from scheduling.cli.running import Invocation, refusing_bad_input
from scheduling.files.sheets.text_files import decode, read_file
from scheduling.teaching import exercises as making
from scheduling.teaching.exercise_pack import LOCAL_ADDRESS, Page, checked_address, exercise_zip
from scheduling.wording import units


def exercises(
    output: Annotated[Path, typer.Option(metavar="FILE.zip", help="The file to write.")],
    students: Annotated[
        int | None, typer.Option(metavar="COUNT", min=1, max=making.MOST_STUDENTS, help="How many students.")
    ] = None,
    names: Annotated[str | None, typer.Option(metavar="FILE", help="A text file with one name a line.")] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", min=0, max=making.LARGEST_SEED, help="The same seed gives the same exercises.")
    ] = 1,
    orders: Annotated[
        int, typer.Option(metavar="N", min=making.FEWEST_ORDERS, max=making.MOST_ORDERS, help="Orders in each case.")
    ] = making.USUAL_ORDERS,
    address: Annotated[
        str, typer.Option(metavar="URL", help="Where students reach the dashboard, for their links.")
    ] = LOCAL_ADDRESS,
    page: Annotated[Page, typer.Option(metavar="NAME", help="What a link opens: case, plan or negotiate.")] = "case",
) -> None:
    """Write a different small exercise for each student, with an answer key and links."""
    if (students is None) == (names is None):
        raise typer.BadParameter("give either --students COUNT or --names FILE")
    if fault := fault_of_output(output, [".zip"], [names]):
        raise typer.BadParameter(fault, param_hint="--output")
    run = Invocation()
    with refusing_bad_input():
        checked_address(address)
        group = making.numbered(students or 0) if names is None else read_file(names, _names)
        drawn = takewhile(lambda _: not run.stop.is_set(), making.make_exercises(group, seed, orders))
        made = run.finish("Making exercises", lambda: list(drawn)).result()
        if not run.stop.is_set():
            write(output, exercise_zip(made, seed, address, page))
            note = f"Wrote {units.count(len(made), 'exercise')} to {output}. Hand out only its folder students."
            run.errors.print(literal(note), soft_wrap=True)
    raise typer.Exit(run.exit_status())


def _names(content: bytes) -> list[str]:
    return making.read_names(decode(content))
