"""The mark on the input of a term that is only assumed."""

from scheduling.dashboard.shell.state import page_case

_MARK = " · assumed"
_TINT = "rgba(255, 189, 69, 0.25)"

# A label's last word is easily overlooked, so the box is tinted too. In the sidebar it must not wrap, or the
# buttons below would move when the mark goes.
STYLE = f"""<style>
[data-testid="stTextInputRootElement"]:has(> input[aria-label$="{_MARK}"]) {{ background: {_TINT}; }}
[class*="st-key-interstage_sidebar"] label:has(+ div input[aria-label$="{_MARK}"]) {{ width: max-content; gap: 4px; }}
.st-key-assumed_mark {{ padding-block: 0.4rem; }}
</style>"""


def is_assumed(path: str) -> bool:
    return path in getattr(page_case(), "assumed", ())


def mark_of(path: str) -> str:
    """What follows the label of the term's input; empty for a term that was given."""
    return _MARK * is_assumed(path)
