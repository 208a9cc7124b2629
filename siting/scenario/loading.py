"""Reads a scenario and all that it names, and reports every fault at once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from siting import progress
from siting.errors import Problems, refusal, suggest
from siting.memo import Memo
from siting.messages import Message
from siting.readers.atlas_files import is_atlas
from siting.scenario import catalog
from siting.scenario.checks import Checks
from siting.scenario.document import Document, Keys, read_document
from siting.scenario.files import InputFile, checksums, locate_all
from siting.scenario.land import (
    Land,
    Maps,
    check_positions,
    check_sources,
    place_sites,
    read_maps,
    with_elevations,
)
from siting.scenario.overrides import override
from siting.scenario.sites import check_sites, criteria_in_use, expand_table, own_criteria
from siting.scenario.validation import validate
from siting.scenario.wind import WindData, WindFiles, read_generalised
from siting.schema.fields import Model
from siting.schema.settings import Ranking, Resource, Rule, Settings, Turbines
from siting.schema.site import Site, Wind
from siting.schema.terrain import Terrain
from siting.schema.turbine import Turbine
from siting.terrain.generalised import Atlas

_M = TypeVar("_M", bound=Model)


@dataclass(frozen=True)
class Scenario:
    """A checked scenario, with its files read. Hand it to `rank`; only `name` and `path` are public.

    Sites and turbines are in the order of their names, so that no result depends on how they were listed.
    `data` holds what each site's file says, or None where it has no file. `land` is None
    unless the atlas method is in use.
    """

    name: str
    path: Path
    settings: Settings = field(repr=False)
    sites: tuple[Site, ...] = field(repr=False)
    data: tuple[WindData | None, ...] = field(repr=False)
    land: Land | None = field(repr=False)
    turbines: tuple[Turbine, ...] = field(repr=False)
    overrides: Mapping[str, object] = field(repr=False)
    files: tuple[InputFile, ...] = field(repr=False)
    warnings: tuple[Message, ...] = field(repr=False)


def load_scenario(path: str | PathLike[str], overrides: Mapping[str, object] | None = None) -> Scenario:
    """Read and check a scenario. `overrides` maps dotted keys to values, as `--set` does.

    Raises `InputError`, with every fault that was found.
    """
    return Loader(Path(path)).load(overrides or {})


@dataclass(frozen=True, eq=False)
class _Sites:
    """The part of a scenario that takes long to load. `entries` and `origins` are the document's."""

    sites: dict[int, Site]
    data: dict[int, WindData]
    atlases: dict[int, Atlas]
    entries: Any
    origins: dict[Keys, str]
    paths: list[Path]
    warnings: list[Message]


class Loader:
    """Loads one scenario again and again, with other overrides, and reads no file twice."""

    def __init__(self, path: Path) -> None:
        self.path, self.memo = path, Memo()
        self.winds: dict[WindFiles, WindData] = {}
        self.sites: tuple[object, _Sites] | None = None

    def load(self, overrides: Mapping[str, object]) -> Scenario:
        return _Loading(self, dict(overrides)).load()


class _Loading:
    def __init__(self, loader: Loader, overrides: dict[str, object]) -> None:
        self.loader, self.path, self.overrides = loader, loader.path, overrides
        self.problems = Problems()
        self.paths = [self.path]
        self.warnings: list[Message] = []
        self.document: Document = read_document(self.path, self.problems)

    def load(self) -> Scenario:
        document, problems = self.document, self.problems
        if not isinstance(document.data, dict):
            raise refusal(str(self.path), "is not a scenario. `siting init FOLDER` writes one to start from")
        self.override({key: value for key, value in self.overrides.items() if not key.startswith("sites.")})
        rest: dict[str, Any] = {"economics": {}} | {
            key: value for key, value in document.data.items() if key != "sites"
        }
        settings = validate(Settings, rest, document, (), problems)
        maps = None
        with problems.gather():
            maps = self.load_maps()
        loaded = self.load_sites(maps)
        sites, data = loaded.sites, loaded.data
        turbines = self.choose_turbines()
        self.cross_check(sites, data, turbines)
        order = sorted(sites, key=lambda index: sites[index].name)
        in_order, land = tuple(sites[index] for index in order), None
        if (
            maps
            and sites
            and (loaded.atlases or "terrain" in document.data or any(s.wind.from_site for s in in_order))
        ):
            land = self.load_land(maps, loaded, order)
            in_order = self.loader.memo(with_elevations, land, in_order)
        problems.raise_if_any()
        assert settings is not None
        return Scenario(
            name=settings.name or self.path.stem,
            path=self.path,
            settings=settings,
            sites=in_order,
            land=land,
            data=tuple(data.get(index) for index in order),
            turbines=tuple(sorted(turbines, key=lambda turbine: (turbine.rated_kw, turbine.name))),
            overrides=self.overrides,
            files=self.loader.memo(checksums, self.paths, self.path.parent),
            warnings=tuple(self.warnings),
        )

    def load_sites(self, maps: Maps | None) -> _Sites:
        """Those of the last load, unless something that bears on them differs."""
        document, faults = self.document, len(self.problems.found)
        overrides = {key: value for key, value in self.overrides.items() if key.partition(".")[0] == "sites"}
        bearing = overrides, criteria_in_use(document), maps
        if self.loader.sites and self.loader.sites[0] == bearing:
            loaded = self.loader.sites[1]
            document.data["sites"], document.origins = loaded.entries, loaded.origins | document.origins
            self.paths, self.warnings = list(loaded.paths), list(loaded.warnings)
            return loaded
        with self.problems.gather():
            table, unused = expand_table(document, self.path.parent, self.problems)
            self.paths += [table] if table else []
            self.warnings += [Message("warning.unused_columns", columns=tuple(unused))] if unused else []
            self.override({key: value for key, value in overrides.items() if key != "sites"})
        sites = check_sites(document, self.problems)
        if (
            maps and maps.elevation and sites
        ):  # before the files are read, as their pressures are judged by it
            listed = tuple(sites.values())
            sites = dict(
                zip(
                    sites,
                    with_elevations(place_sites(maps, listed, (None,) * len(sites)), listed),
                    strict=True,
                )
            )
        data, atlases = self.read_winds(sites)
        origins = {keys: origin for keys, origin in document.origins.items() if keys[0] == "sites"}
        loaded = _Sites(
            sites, data, atlases, document.data.get("sites"), origins, list(self.paths), list(self.warnings)
        )
        if len(self.problems.found) == faults:
            self.loader.sites = bearing, loaded
        return loaded

    def override(self, values: Mapping[str, object]) -> None:
        for key, value in values.items():
            with self.problems.gather():
                override(self.document, key, value)

    def section(self, model: type[_M], data: Any) -> _M | None:
        """A section alone, so that a fault elsewhere hides none that follow from this one."""
        return validate(model, data, self.document, (), Problems())

    def files(self, names: Iterable[str], keys: Keys) -> tuple[Path, ...]:
        paths = locate_all(self.path.parent, names, self.document.place(keys))
        self.paths += paths
        return paths

    def read_winds(self, sites: Mapping[int, Site]) -> tuple[dict[int, WindData], dict[int, Atlas]]:
        """A site with a fault elsewhere has its files read too."""
        data, atlases, entries = {}, {}, self.document.data.get("sites")
        for index, entry in enumerate(entries if isinstance(entries, list) else []):
            site, keys = sites.get(index), ("sites", index, "wind")
            wind = (
                site.wind
                if site
                else self.section(Wind, entry.get("wind") if isinstance(entry, dict) else {})
            )
            if wind and wind.file:
                with self.problems.gather():
                    paths = self.files(wind.file, (*keys, "file"))
                    if any(map(is_atlas, paths)):
                        atlases[index] = read_generalised(paths, wind, self.document.place(keys))
                        continue
                    reference = self.files(
                        wind.reference.file if wind.reference else (), (*keys, "reference")
                    )
                    elevation_m = site.elevation_m if site else None
                    files = WindFiles(paths, reference, wind, elevation_m, self.document.place(keys))
                    if files not in self.loader.winds:
                        progress.report(f"Reading the wind of site {index + 1:,} of {len(entries or ()):,}")
                        self.loader.winds[files] = files.read()
                    data[index] = self.loader.winds[files]
        return data, atlases

    def load_maps(self) -> Maps | None:
        terrain = self.section(Terrain, self.document.data.get("terrain", {}))
        if terrain is None:
            return None
        named = {key: getattr(terrain, key) for key in ("elevation", "roughness")}
        paths = (self.files([name], ("terrain", key))[0] if name else None for key, name in named.items())
        maps = self.loader.memo(read_maps, terrain, *paths)
        self.warnings += maps.warnings
        return maps

    def load_land(self, maps: Maps, loaded: _Sites, order: list[int]) -> Land:
        sites, atlases = (
            tuple(found.get(index) for index in order) for found in (loaded.sites, loaded.atlases)
        )
        names = [str(entry.get("name")) for entry in loaded.entries if isinstance(entry, dict)]
        check_sources(loaded.sites, names, self.document, self.problems)
        land = self.loader.memo(place_sites, maps, sites, atlases)
        check_positions(land, [loaded.sites[index] for index in order], order, self.document, self.problems)
        return land

    def choose_turbines(self) -> list[Turbine]:
        section = self.section(Turbines, self.document.data.get("turbines", {}))
        if section is None:
            return []
        own: list[Turbine] = []
        faults = len(self.problems.found)
        for name in section.catalog:
            with self.problems.gather():
                for path in self.files([name], ("turbines", "catalog")):
                    own += catalog.read_catalog(path, self.paths)
        if len(self.problems.found) > faults:
            return []
        known, warnings = catalog.extend(own)
        self.warnings += warnings
        use = [catalog.known_name(name, known) for name in section.use or known]
        for index, name in enumerate(use):
            if name not in known:
                place = self.document.place(("turbines", "use", index))
                self.problems.add(place, f'there is no turbine "{name}". {suggest(name, known)}')
        return [turbine for name, turbine in known.items() if name in use]

    def cross_check(
        self, sites: Mapping[int, Site], data: Mapping[int, WindData], turbines: list[Turbine]
    ) -> None:
        given = self.document.data
        checks = Checks(self.document, sites, own_criteria(self.document), self.problems)
        heights = [min(turbine.hub_heights_m) for turbine in turbines]
        if ranking := self.section(Ranking, given.get("ranking", {})):
            checks.ranking(ranking)
            heights.append(ranking.height_m)
        for index, entry in enumerate(given["screening"] if isinstance(given.get("screening"), list) else []):
            if rule := self.section(Rule, entry):
                checks.rule(index, rule)
                heights += [rule.height_m] if rule.height_m else []
        if resource := self.section(Resource, given.get("resource", {})):
            checks.winds(resource, data, min([*heights, *resource.heights_m]))
