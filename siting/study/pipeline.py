"""From a scenario to a study."""

from dataclasses import replace
from os import PathLike

import numpy as np
import pandas as pd

from siting.arrays import Ints
from siting.language import ENGLISH
from siting.scenario import Scenario, load_scenario
from siting.study import advice, assumptions, cautions, judging
from siting.study.decision import Decision, decide
from siting.study.result import DETAILED_SITES, Study, Working
from siting.study.wind_tables import named, wind_tables


def rank(scenario: Scenario | str | PathLike[str]) -> Study:
    """Rank a scenario's sites and choose its fleet. A path is loaded first, and may raise `InputError`."""
    if not isinstance(scenario, Scenario):
        scenario = load_scenario(scenario)
    return study_of(decide(scenario))


def study_of(decision: Decision) -> Study:
    scenario, judgement, order = decision.scenario, decision.judgement, decision.order
    settings, best = scenario.settings, order[:DETAILED_SITES]
    wind = wind_tables(
        scenario.sites,
        scenario.data,
        settings.resource,
        decision.winds,
        order,
        DETAILED_SITES,
        settings.ranking.height_m,
    )
    headline, details = advice.recommendation(decision)
    working = Working(
        headline=headline,
        advice=details,
        verdicts=advice.verdicts(decision),
        warnings=cautions.warnings(decision),
        rules=tuple(advice.rule_wording(rule, settings) for rule in settings.screening),
        assumptions=assumptions.of_settings(scenario),
        site_inputs=named(assumptions.of_sites(scenario, best), scenario.sites),
        wind=wind,
    )
    ranking = {
        "rank": judgement.ranks[order],
        "score": judgement.scores[order],
        "passes": judgement.allowed[order],
        "pays": decision.ranked["npv"].to_numpy()[order] > 0,
        "built": np.isin(order, decision.built.site),
        "break_even_tariff_per_kwh": decision.lowest["break_even_tariff_per_kwh"].to_numpy()[order],
        "verdict": [ENGLISH(verdict) for verdict in working.verdicts],
    }
    tables = {
        "ranking": pd.DataFrame(ranking, index=order),
        "projects": decision.ranked.iloc[order],
        "options": _options(decision, best),
        "screening": judging.screening_table(settings, judgement, order),
        "scores": judging.scores_table(settings, judgement, order),
    }
    return Study(
        scenario=scenario,
        recommendation=" ".join(map(ENGLISH, (headline, *details))),
        fleet=decision.fleet,
        warnings=tuple(map(ENGLISH, working.warnings)),
        _working=working,
        resource=wind.resource,
        profile=wind.profile,
        fits=wind.fits,
        duration=wind.duration,
        **{name: named(table, scenario.sites) for name, table in tables.items()},
    )


def _options(decision: Decision, sites: Ints) -> pd.DataFrame:
    """Each site's options, from the lowest LCOE up."""
    alone = decision.prospects.alone(sites)
    no_site_costs = replace(decision.pricing, site_capex=np.zeros_like(decision.pricing.site_capex))
    table = no_site_costs.table(alone).drop(columns=["count", "wake_loss"])
    table.insert(
        3, "hub_mean_speed_m_s", decision.prospects.yields.hub_mean_speed_m_s[alone.site, alone.option]
    )
    return table.iloc[np.lexsort((table["lcoe_per_kwh"], np.argsort(decision.order)[alone.site]))]
