"""The glossary, read from glossary.md."""

import re
from importlib.resources import files


def glossary(search: str = "") -> dict[str, str]:
    """The Markdown of each term that holds every word of `search`. Terms with them in their name come first."""
    _, *parts = re.split(r"^## (.+)$", files(__package__).joinpath("glossary.md").read_text("utf-8"), flags=re.M)
    entries = {term: text.strip() for term, text in zip(parts[::2], parts[1::2], strict=True)}
    words = re.findall(r"\w+", search.casefold()) or search.split()

    def holds_all(text: str) -> bool:
        # A single letter is a symbol from the papers, and would begin a word in nearly every entry.
        patterns = [rf"\b{re.escape(word)}" if len(word) > 1 else rf"\*{re.escape(word)}\*" for word in words]
        return all(re.search(pattern, " ".join(text.casefold().split())) for pattern in patterns)

    found = [term for term, text in entries.items() if holds_all(f"{term} {text}")]
    return {term: entries[term] for term in sorted(found, key=lambda term: (not holds_all(term), term.casefold()))}
