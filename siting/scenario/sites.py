"""A scenario's sites, from its own list or from a table."""

from pathlib import Path
from typing import Any

from siting.errors import Problems, refusal, suggest
from siting.readers.sites import read_site_rows
from siting.scenario.document import Document, Keys
from siting.scenario.validation import validate
from siting.schema import metrics
from siting.schema.site import Shear, Site, SitesTable, WeibullWind, Wind

#: Each column of a sites table, and where it goes in a site.
COLUMNS: dict[str, Keys] = (
    {key: (key,) for key in Site.model_fields if key not in ("wind", "shear", "criteria")}
    | {key: ("wind", key) for key in Wind.model_fields if key != "weibull"}
    | {f"weibull_{key}": ("wind", "weibull", key) for key in WeibullWind.model_fields if key != "calm_share"}
    | {f"shear_{key}": ("shear", key) for key in Shear.model_fields}
)
_TEXT_COLUMNS = ("name", "file", "unit", "sheet", "encoding", "decimal")


def expand_table(document: Document, folder: Path, problems: Problems) -> tuple[Path | None, list[str]]:
    """Where `sites` names a table, put its rows in its place. Gives the table and its unused columns."""
    entry = document.data.get("sites")
    if not isinstance(entry, str | dict):
        return None, []
    document.data["sites"] = []
    if isinstance(entry, dict) and "name" in entry:
        raise refusal(document.place(("sites",)), 'should be a list: begin each site with "- "')
    given = entry if isinstance(entry, dict) else {"file": entry}
    table = validate(SitesTable, given, document, ("sites",), problems)
    if table is None:
        return None, []
    path = locate(folder, table.file, document.place(("sites",)))
    rows = read_site_rows(
        path,
        text_columns=_TEXT_COLUMNS,
        number_columns=[*(column for column in COLUMNS if column not in _TEXT_COLUMNS), *_in_use(document)],
        **table.model_dump(exclude={"file"}),
    )
    if not rows:
        raise refusal(str(path), "has no sites: give a row for each below the header")
    unused: dict[str, None] = {}
    for index, row in enumerate(rows):
        document.origins["sites", index] = f"{path}, row {row.row}"
        document.data["sites"].append(_nest(row.values, unused))
    return path, list(unused)


def _in_use(document: Document) -> list[str]:
    """The user's criteria as the scenario spells them, so that a column `Road km` answers to `road_km`."""
    ranking, rules = document.data.get("ranking"), document.data.get("screening")
    weights = ranking.get("weights") if isinstance(ranking, dict) else None
    names = list(weights) if isinstance(weights, dict) else []
    if isinstance(rules, list):
        names += [rule.get("metric") for rule in rules if isinstance(rule, dict)]
    return [name for name in names if isinstance(name, str) and name not in metrics.BUILT_IN]


def _nest(cells: dict[str, str | float], unused: dict[str, None]) -> dict[str, Any]:
    site: dict[str, Any] = {"wind": {}}
    for column, value in cells.items():
        keys = COLUMNS.get(column, ("criteria", column))
        if column == "calm_share" and "file" not in cells:
            keys = ("wind", "weibull", column)
        if keys[0] == "criteria" and isinstance(value, str):
            unused[column] = None
            continue
        node = site
        for key in keys[:-1]:
            node = node.setdefault(str(key), {})
        node[str(keys[-1])] = value
    return site


def locate(folder: Path, name: str, place: str) -> Path:
    """A file that a scenario names, relative to its folder. Windows' backslashes work everywhere."""
    path = folder / name.replace("\\", "/")
    try:
        if path.is_file():
            return path
        beside = [entry.name for entry in path.parent.iterdir()] if path.parent.is_dir() else []
    except (OSError, ValueError):
        beside = []
    advice = suggest(path.name, beside)
    raise refusal(place, f"there is no file {path}. {advice if advice.endswith('?') else ''}".strip())


def check_sites(document: Document, problems: Problems) -> dict[int, Site]:
    """The sites that are sound, by their position in the document."""
    entries = document.data.get("sites")
    if not isinstance(entries, list) or not entries:
        if not problems.found or entries != []:
            problems.add(document.place(("sites",)), "give at least one site, or the path of a table of them")
        return {}
    sites: dict[int, Site] = {}
    seen: dict[str, int] = {}
    for index, entry in enumerate(entries):
        keys = ("sites", index)
        if site := validate(Site, entry, document, keys, problems):
            sites[index] = site
            if (first := seen.setdefault(site.name, index)) != index:
                problems.add(
                    document.place(keys), f"this name is also at {document.origin(('sites', first))}"
                )
    return sites


def own_criteria(document: Document) -> list[str]:
    """The user's criteria, from sound and unsound sites alike. Built-in names keep their own meaning."""
    entries = document.data.get("sites")
    given = (e.get("criteria") for e in (entries if isinstance(entries, list) else []) if isinstance(e, dict))
    names = dict.fromkeys(name for criteria in given if isinstance(criteria, dict) for name in criteria)
    return [name for name in names if name not in metrics.BUILT_IN]
