"""HTML in which all that is not explicitly markup stays text."""

import base64
import html
from collections.abc import Iterable, Sequence

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 1120px; margin: 0 auto; padding: 24px }
h1 { margin-bottom: 0 } h2 { margin-top: 48px; border-bottom: 1px solid #d5dae1 } a { color: #1f5fa8 }
nav a { margin-right: 14px; white-space: nowrap } p { max-width: 80ch } .muted { color: #5b6675 }
.cards, .figures { display: grid; gap: 14px; margin: 18px 0 }
.cards { grid-template-columns: repeat(auto-fit, minmax(230px, 1fr)) }
.figures { grid-template-columns: repeat(auto-fill, minmax(340px, 1fr)) }
.card { background: #f3f5f8; border-radius: 8px; padding: 14px 16px; overflow-wrap: anywhere }
.card b { display: block; font-size: 26px }
figure { margin: 0 } figure img { width: 100% } figcaption { font-size: 13px; color: #5b6675 }
.wide { grid-column: 1 / -1 } .scroll { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; margin: 8px 0 }
th, td { padding: 3px 12px 3px 0; text-align: left; border-bottom: 1px solid #e7eaee } th { color: #5b6675 }
.number { text-align: right; white-space: nowrap }
.good { color: #17713a } .bad { color: #b3261e; font-weight: 600 } .note { color: #8a5a00; font-weight: 600 }
summary { cursor: pointer; margin: 6px 0; color: #1f5fa8 }
"""


class Markup(str):
    """Text that is HTML already."""


def tag(name: str, *content: object, **attributes: str) -> Markup:
    """Escapes all but `Markup`. The attribute `kind` is the class."""
    listed = "".join(
        f' {"class" if key == "kind" else key}="{html.escape(value)}"' for key, value in attributes.items()
    )
    inner = "".join(part if isinstance(part, Markup) else html.escape(str(part)) for part in content)
    return Markup(f"<{name}{listed}>" + ("" if name == "img" else f"{inner}</{name}>"))


def number(value: float | None, form: str = ".6g") -> str:
    return "none" if value is None else format(value, form)


def table(head: Sequence[str], rows: Iterable[Sequence[object]], numbers: range = range(0)) -> Markup:
    def line(cell: str, values: Sequence[object]) -> Markup:
        return tag("tr", *(tag(cell, v, kind="number") if i in numbers else tag(cell, v) for i, v in enumerate(values)))

    return tag("div", tag("table", line("th", head), *(line("td", row) for row in rows)), kind="scroll")


def folded(title: str, content: Markup, shown: bool = False) -> Markup:
    return tag("details", tag("summary", title), content, **({"open": ""} if shown else {}))


def picture(png: bytes, caption: str, wide: bool = False) -> Markup:
    image = tag("img", src="data:image/png;base64," + base64.b64encode(png).decode(), alt=caption)
    return tag("figure", image, tag("figcaption", caption), kind="wide" if wide else "")


def document(title: str, *body: Markup) -> str:
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    return "<!doctype html>\n" + tag(
        "html",
        tag("head", Markup(head), tag("title", title), tag("style", Markup(STYLE))),
        tag("body", *body),
        lang="en",
    )
