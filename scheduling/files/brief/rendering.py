"""Fills this folder's templates. Everything is escaped unless a template says otherwise."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from scheduling.charts import style
from scheduling.version import VERSION


def render(template: str, **values: object) -> bytes:
    environment = Environment(
        loader=PackageLoader(__package__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(f"{template}.html.jinja").render(style=style, version=VERSION, **values).encode()
