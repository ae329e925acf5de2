"""Markdown tables, and pages whose marked sections are rewritten from results."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path


def table(header: Sequence[str], rows: Iterable[Sequence[object]], *, text_columns: int = 1) -> str:
    """A table whose first `text_columns` columns are aligned left, and the others right."""

    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(re.sub(r"([|<])", r"\\\1", str(cell)) for cell in cells) + " |"

    rule = ["---" if k < text_columns else "---:" for k in range(len(header))]
    return "\n".join(map(line, [header, rule, *rows]))


def rewrite(page: Path, sections: Mapping[str, str]) -> None:
    """Puts each section between the page's lines `<!-- NAME -->` and `<!-- /NAME -->`."""
    text = page.read_text(encoding="utf-8")
    for name, body in sections.items():
        before, opening, rest = text.partition(f"<!-- {name} -->\n")
        _, closing, after = rest.partition(f"<!-- /{name} -->")
        if not closing:
            raise ValueError(f"{page} has no section marked {name!r}")
        text = f"{before}{opening}{body}\n{closing}{after}"
    page.write_text(text, encoding="utf-8")
