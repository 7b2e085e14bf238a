"""A year a row and a month a column, as climate services publish one series."""

from __future__ import annotations

import dataclasses
import re

import numpy as np

from .._input.fill_values import CODE
from .._timeline.calendar import as_days
from .reading import Reading
from .table import Table

# In the languages of western Europe.
_INITIALS = re.compile("[jeg]fmam[jg][jl]asond")
_NUMBERED = [str(month) for month in range(1, 13)]


def month_columns(table: Table) -> range | None:
    """None for any other table. Columns after December, such as the year's mean, are no months."""
    years = (
        table.columns[_year_column(table)].numbers[:12] if 13 <= table.width < 40 else np.empty(0)
    )
    steps = np.diff(years)
    are_years = years.size > 1 and 500 < years[0] < 2500 and not np.any(years % 1)
    if not are_years or abs(np.median(steps)) != 1:
        return None
    if table.has_header:
        names = [own.name.casefold() for own in table.columns]
        for places in range(table.width), range(table.width)[::-1]:
            if found := _INITIALS.search("".join(names[c][:1] or " " for c in places)):
                return places[found.start() : found.end()]
        are_months = [name.lstrip("m0") for name in names[1:13]] == _NUMBERED
    else:
        are_months = table.width == 13 or (table.width == 14 and _ends_with_summary(table))
    return range(1, 13) if are_months else None


def _year_column(table: Table) -> int:
    """An index comes last. So does the year, if the table runs from right to left."""
    is_last = table.columns[-1].is_label or table.columns[0].title in ("dec", "december")
    return table.width - 1 if is_last else 0


def _ends_with_summary(table: Table) -> bool:
    *months, summary = (own.numbers[:5] for own in table.columns[1:])
    if any(own.size != summary.size for own in months):
        return False
    # Each is rounded, and a mean may weigh the months by their days.
    slack, mean = 0.05 * np.ptp(months), np.mean(months, axis=0)
    return any(np.median(np.abs(summary / count - mean)) <= slack for count in (1, 12))


def read_months(table: Table, months: range) -> Reading:
    first = table.columns[place := _year_column(table)].numbers
    table.may_end_short = bool(first[1] > first[0])  # the present year is not over
    lines, (years, *columns), _ = table.whole([place, *months])
    is_row = ~np.isnan(years) if first[1] > first[0] else np.flatnonzero(~np.isnan(years))[::-1]
    values = np.column_stack(columns)[is_row].ravel()
    # NOAA's footer starts with the number that marks a missing value.
    for mark in filter(CODE.fullmatch, table.footer[:1]):
        values[values == float(mark)] = np.nan
    counts = 12 * (years[is_row, np.newaxis].clip(0, 9999) - 1970) + np.arange(12)
    dates = counts.ravel().astype("M8[M]")
    note = "each row is a year, and its twelve months are read as one series"
    reading = Reading(values, sheet=table.sheet, notes=(note,), place=table.place, has_dates=True)
    lines, days = np.repeat(lines[is_row], 12), as_days(dates.astype("M8[D]"))
    return dataclasses.replace(reading, lines=lines, dates=dates.astype("S7"), times=days)
