"""The entry of the `interstage` command. It imports little, so that Ctrl-C is handled from the start."""

import io
import signal
import sys


def main() -> None:
    # A name in a case may hold characters that a legacy console or a pipe on Windows cannot encode.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    # Raised inside an import, KeyboardInterrupt prints a traceback, and native modules turn it into other errors.
    previous = signal.signal(signal.SIGINT, signal.SIG_DFL)
    from scheduling.cli.commands import command

    signal.signal(signal.SIGINT, previous)
    command(prog_name="interstage")
