"""Which columns hold the date and time, and which part of it each holds."""

import re
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from siting.errors import refusal, suggest
from siting.numerals import plain
from siting.readers.names import fold, phrase, vocabulary, words
from siting.readers.table import Table
from siting.readers.times_calendar import GREGORIAN_YEARS, SOLAR_HIJRI_YEARS, whole_within
from siting.readers.times_cells import plain_numbers, read_day_times, read_stamps
from siting.readers.times_zones import ZONES
from siting.schema.reading import RecordOptions

SAMPLE_ROWS = 200
_PARTS = ("year", "month", "day", "hour", "minute", "second")
_NAMES = {
    "date": vocabulary(
        "dates?( (and )?time)?( stamp)?|time (and )?date|(time )?stamp|data|valid|ts|dt|dtg|datum|fecha"
        "|mess datum|zeitstempel|epoch|unix( time)?( stamp)?|tarikh|تاریخ( و)?( ساعت| زمان)?"
        "|(yy)?yy mm dd( hh( mm| mi)?( ss)?)?|(dd mm|mm dd) (yy)?yy( hh mm( ss)?)?"
    ),
    "time": vocabulary("time( of day)?|hh mm( ss)?|hr mn|hour minute|zeit|uhrzeit|hora|saat|زمان|وقت"),
    "year": vocabulary("years?|yr|yy|yyyy|سال"),
    "month": vocabulary("months?|mon?|mm|mth|ماه"),
    "day": vocabulary("days?( of month)?|dy|dd|da|روز"),
    "ordinal": vocabulary("doy|day of (the )?year|julian( day)?|j day|yday|روز (از )?سال"),
    "hour": vocabulary("hours?( of day| ending)?|hrs?|hh|ساعت"),
    "minute": vocabulary("minutes?|mins?|mi|mn|دقیقه"),
    "second": vocabulary("seconds?|sec|ss|ثانیه"),
}
_QUALIFIER = vocabulary(
    f"{'|'.join(ZONES)}|\\d+|local|standard|solar|lst|lt|ltc|iso|in|obs|observation|observed|measurement"
    "|report|record|sample|start|end|period|interval|valid(?= )|gregorian|jalali|shamsi|persian|hijri|miladi"
    "|شمسی|میلادی|هجری|خورشیدی|محلی|به وقت|تهران|ایران|دیده بانی|دیدبانی|ثبت|اندازه گیری|برداشت"
)
_BRACKETED = re.compile(r"[(\[].*")
_OF_AN_EVENT = vocabulary(
    r"peak|gust|\w*max\w*|min|minimum|tm[xn]|sunrise|sunset|created|updated|modified|installed|حداکثر|بیشینه"
)
# These also name a direction, a minimum or a rainfall, and are parts of a time only beside their fellows.
_DOUBTFUL = frozenset({"dd", "mm", "min", "mins", "mn", "mi", "ss", "sec", "da"})


def _named_role(header: str) -> str | None:
    for label in (header, _BRACKETED.sub("", header)):
        text = phrase(label)
        for name in (text, " ".join(_QUALIFIER.sub("", text).split())):
            if role := next((role for role, names in _NAMES.items() if names.fullmatch(name)), None):
                return role
    return "time" if fold(header) in ("utc", "gmt", "lst") else None


def is_time_name(header: str) -> bool:
    """Whether a header names a date, a time or a part of one, whatever stands beside it."""
    return _named_role(header) is not None and not _doubtful(header)


def _doubtful(header: str) -> bool:
    return fold(_BRACKETED.sub("", header)) in _DOUBTFUL


def _named_roles(headers: Sequence[str]) -> list[str | None]:
    roles = [_named_role(header) for header in headers]
    certain = {role for role, header in zip(roles, headers, strict=True) if not _doubtful(header)}
    for index, header in enumerate(headers):
        before = roles[index - 1] if index else None
        if not _doubtful(header):
            continue
        if words(header)[0] == "mm" and before == "hour":
            roles[index] = "minute"
        elif roles[index] in ("minute", "second"):
            roles[index] = roles[index] if before == _PARTS[_PARTS.index(str(roles[index])) - 1] else None
        else:
            fellows = {"year", "month", "day"} - {roles[index]}
            beside = fellows.intersection(roles[max(index - 1, 0) : index + 2])
            if "year" not in certain or roles[index] in certain or not beside:
                roles[index] = None
    return roles


def _holds_dates(cells: Sequence[str], *, numbers: bool) -> bool:
    stamps = read_stamps(cells)
    dated = (stamps.form > 0) & (numbers or np.isnan(plain_numbers(cells)))
    return bool(dated.sum() > (~stamps.blank).sum() / 2)


def _holds_clock(cells: Sequence[str]) -> bool:
    stamps = read_stamps(cells)
    marked = np.array([":" in cell or cell[-1:] in "zZmM" for cell in cells], dtype=bool)
    return bool((stamps.timed & (stamps.form == 0) & marked).sum() > len(cells) / 2)


def _holds_times(cells: Sequence[str]) -> bool:
    return bool((~np.isnan(read_day_times(cells, np.arange(len(cells))).seconds)).sum() > len(cells) / 2)


def roles_of(headers: Sequence[str], samples: Sequence[Sequence[str]]) -> list[str]:
    """The part that each of these columns holds, by its content, its name, or else its place."""
    roles = _named_roles(headers)
    for index, cells in enumerate(samples):
        if roles[index] in (None, "date", "time", "day", "month", "hour"):
            numbers = roles[index] == "date" or (roles[index] != "hour" and "date" not in roles)
            if "date" not in roles[:index] and _holds_dates(cells, numbers=numbers):
                roles[index] = "date"
            elif _holds_clock(cells) or (roles[index] == "date" and "date" in roles[:index]):
                roles[index] = "time"
    if len(roles) == 1:
        return ["date"]
    if "date" in roles and {"year", "month"} <= set(roles) and "day" not in roles:
        roles[roles.index("date")] = "day"
    taken = {*roles, *["hour"] * ("time" in roles), *["month", "day"] * ("ordinal" in roles)}
    free = (part for part in _PARTS[3 * ("date" in roles) :] if part not in taken)
    return [role or next(free, "") for role in roles]


def time_columns(table: Table, options: RecordOptions) -> list[int]:
    """The columns that hold the date and time, or none."""
    if options.time:
        return list(dict.fromkeys(index for name in options.time for index in _given(table, name)))
    samples = _samples(table)
    headers = [table.header[index] or table.label(index) for index in range(len(table.header))]
    for index, cells in enumerate(samples):
        if (halves := {fold(cell) for cell in cells if cell}) and halves <= {"am", "pm", "قظ", "بظ"}:
            advice = "AM and PM stand apart from the time. Join the two columns, or use a 24-hour clock"
            raise refusal(f"{table.place}, {table.name(index)}", advice)
    roles = _named_roles(headers)
    first = {role: roles.index(role) for role in roles if role}
    dated = [
        index
        for index, role in enumerate(roles)
        if role in ("date", "time", "day", "month", "hour")
        and _holds_dates(samples[index], numbers=role == ("date" if "date" in first else "time"))
    ]
    if not dated and (parts := _date_parts(first, roles)):
        return parts + _day_time(roles, samples, parts)
    dated = dated or _unnamed_dates(headers, samples)
    for index in dated:
        if len(np.unique(read_stamps(samples[index]).seconds)) > 1:
            return [index]
    if dated:
        return [dated[0], *_day_time(roles, samples, dated)]
    # A column that is named as the date but holds none is handed on, so that its cells are quoted.
    named = [index for index, role in enumerate(roles) if role == "date" and fold(headers[index]) != "data"]
    return [index for index in named if _is_text(samples[index])][:1] or _unnamed_parts(headers, samples)


def _is_text(cells: Sequence[str]) -> bool:
    return any(cells) and bool(np.isnan(plain_numbers(cells)).all())


def _given(table: Table, name: str) -> list[int]:
    indices = range(len(table.header))
    for same in (str.strip, fold):
        for called in (table.name, table.label):
            if found := [index for index in indices if same(called(index)) == same(name)]:
                return found[:1]
    if re.fullmatch("[0-9]{1,4}", plain(name)) and int(plain(name)) - 1 in indices:
        return [int(plain(name)) - 1]
    if len(several := name.split(",")) > 1:
        return [index for each in several for index in _given(table, each)]
    hint = suggest(name, map(table.name, indices))
    raise refusal(table.place, f'time (--time) is "{name}", but there is no such column. {hint}')


def _samples(table: Table) -> list[list[str]]:
    wanted, width = set(table.rows[:SAMPLE_ROWS].tolist()), len(table.header)
    last = max(wanted, default=0)
    records = takewhile(lambda record: record[0] <= last, table.source.records())
    rows = [table.source.cells(line) + [""] * width for row, _, line, _ in records if row in wanted]
    return [[row[index] for row in rows] for index in range(width)]


def _date_parts(first: dict[str, int], roles: list[str | None]) -> list[int]:
    for parts in (("month", "day"), ("ordinal",), ("month", "date"), ("day",)):
        if all(part in first for part in ("year", *parts)):
            return [first[part] for part in ("year", *parts)]
    monthly = "year" in first and "month" in first and not {"hour", "time"} & set(roles)
    return [first["year"], first["month"]] if monthly else []


def _day_time(roles: list[str | None], samples: list[list[str]], dated: list[int]) -> list[int]:
    """The columns with the time of day; of several, those that follow the date most closely."""
    others = sorted(set(range(len(roles))) - set(dated), key=lambda index: (index < dated[0], index))
    for index in others:
        beside = index == max(dated) + 1
        if (roles[index] in ("time", "hour", "date") or beside) and _holds_clock(samples[index]):
            return [index]
        if roles[index] in ("time", "hour") and _holds_times(samples[index]):
            return [index, *(roles.index(part) for part in ("minute", "second") if part in roles)]
    named = [index for index in others if roles[index] == "time" and _is_text(samples[index])]
    return named[:1]


def _unnamed_dates(headers: Sequence[str], samples: list[list[str]]) -> list[int]:
    for index, (header, cells) in enumerate(zip(headers, samples, strict=True)):
        # A bare number may as well be a station's code or a counter.
        numbers = not index and not header and len(set(cells)) > len(cells) / 2 and max(map(len, cells)) >= 8
        if not _OF_AN_EVENT.search(phrase(header)) and _holds_dates(cells, numbers=numbers):
            return [index]
    return []


def _unnamed_parts(headers: Sequence[str], samples: list[list[str]]) -> list[int]:
    """Year, month, day and hour at the start of rows without a header; and minutes, where hours repeat."""
    if any(headers) or len(headers) < 5:
        return []
    year, *parts = map(plain_numbers, samples[:5])
    fits = [whole_within(year, *GREGORIAN_YEARS) | whole_within(year, *SOLAR_HIJRI_YEARS)]
    fits += map(whole_within, parts, (1, 1, 0, 0), (12, 31, 24, 59))
    if not np.all(fits[:4]):
        return []
    repeats = len(set(zip(*samples[:4], strict=True))) <= len(year) / 2
    return list(range(5 if repeats and fits[4].all() else 4))
