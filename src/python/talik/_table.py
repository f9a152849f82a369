"""Tables, from the CSV that the command writes."""

from __future__ import annotations

import csv
import html
import io
import re
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MOST_ROWS_SHOWN = 60
_GUARD = re.compile(r"^'(?=[=+@\t-])")  # keeps a spreadsheet from running text as a formula


def column_of(cells: Sequence[str], is_text: bool = False) -> NDArray[Any]:
    """Numbers, with NaN for an empty cell; or text if any cell is not a number."""
    import numpy

    if not is_text:
        try:
            return numpy.array([float(cell or "nan") for cell in cells])
        except ValueError:
            pass
    return numpy.array(cells, dtype=object)


def columns_of(text: str, text_columns: Collection[str] = ()) -> dict[str, NDArray[Any]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    names, *rows = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
    return {name: column_of([_GUARD.sub("", row[i]) for row in rows], name in text_columns)
            for i, name in enumerate(names)}


class Table(dict[str, "NDArray[Any]"]):
    """A dict of columns, each a NumPy array. `pandas.DataFrame(table)` takes it as it is."""

    @property
    def row_count(self) -> int:
        return len(next(iter(self.values()), ()))

    def rows(self) -> list[dict[str, Any]]:
        """The same table, as a dict for each row."""
        return [dict(zip(self, row)) for row in zip(*(column.tolist() for column in self.values()))]

    def _shown_names(self) -> list[str]:
        return list(self)

    def _shown_cell(self, name: str, value: object) -> str:
        return f"{value:.5g}" if isinstance(value, float) else str(value)

    def _shown(self) -> list[list[str]]:
        names = self._shown_names()
        rows = [[self._shown_cell(name, self[name][i]) for name in names]
                for i in range(min(self.row_count, _MOST_ROWS_SHOWN))]
        return [names, *rows] + [["…"] * len(names)] * (self.row_count > _MOST_ROWS_SHOWN)

    def __repr__(self) -> str:
        rows = self._shown()
        widths = [max(map(len, column)) for column in zip(*rows)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def _repr_html_(self) -> str:
        names, *rows = self._shown()
        return "<table>{}</table>".format("".join(
            "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for tag, row in [("th", names), *(("td", row) for row in rows)]))
