"""Where the dashboard's files are."""

from pathlib import Path


def app_root() -> Path:
    """The folder that holds `app.py`, `pages/`, `sample_data/` and `.streamlit/`.

    A wheel carries them inside the package; in a checkout they stand beside it.
    """
    package = Path(__file__).resolve().parent
    packaged = package / "_app"
    return packaged if packaged.is_dir() else package.parent
