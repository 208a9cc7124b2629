"""The decision itself: the sites' ranks and the fleet."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from siting.arrays import Ints
from siting.decision.fleet import Selection, choose
from siting.economics.cashflow import appraise, cash_flows
from siting.economics.returns import internal_rate, payback_years, rates_of_return
from siting.energy.options import Options, yields
from siting.energy.projects import Projects, Prospects, most_turbines
from siting.resource.climate import Winds
from siting.scenario import Scenario
from siting.study.judging import Judgement, Lookup, judge
from siting.study.projects import Pricing, survey
from siting.study.result import Fleet
from siting.study.wind_tables import named
from siting.study.winds import site_column, winds_of


@dataclass(frozen=True, eq=False)
class Decision:
    """Sites are in the scenario's order; `order` lists them by rank.

    `ranked` and `lowest` have a row for every site: the project that it is ranked on, and the one of lowest
    break-even tariff. `built` is the fleet.
    """

    scenario: Scenario
    winds: Winds
    prospects: Prospects
    pricing: Pricing
    ranked: pd.DataFrame
    lowest: pd.DataFrame
    judgement: Judgement
    order: Ints
    built: Projects
    fleet: Fleet


def decide(scenario: Scenario) -> Decision:
    settings, sites = scenario.settings, scenario.sites
    winds = winds_of(sites, scenario.data, settings.resource)
    options = Options.of(scenario.turbines)
    capacity, area = site_column(sites, "capacity_mw"), site_column(sites, "area_km2")
    most = most_turbines(options, capacity, area, settings.energy.spacing_rotor_diameters)
    prospects = Prospects(options, yields(options, winds), most, settings.energy)

    economics = settings.economics
    grid_km = np.nan_to_num(site_column(sites, "grid_distance_km"))
    pricing = Pricing(options, economics, economics.site_cost + economics.grid_cost_per_km * grid_km)
    found = survey(prospects, pricing, settings)
    ranked, lowest = (pricing.table(best).reindex(range(len(sites))) for best in (found.ranked, found.lowest))

    by_area = (most * options.column("rated_kw")).max(axis=1) / 1000
    judgement = judge(Lookup(settings, sites, winds, ranked, np.where(np.isnan(area), capacity, by_area)))
    order = np.argsort(judgement.ranks, kind="stable")

    projects, candidates = found.candidates(pricing, judgement.allowed)
    selection = choose(candidates, settings.fleet)
    built = projects.take(selection.taken)
    built = built.take(np.argsort(judgement.ranks[built.site], kind="stable"))
    fleet = _fleet(scenario, pricing, built, selection)
    return Decision(scenario, winds, prospects, pricing, ranked, lowest, judgement, order, built, fleet)


def _fleet(scenario: Scenario, pricing: Pricing, built: Projects, selection: Selection) -> Fleet:
    plants = pricing.plants(built)
    whole = appraise(plants.together(), pricing.economics)
    flows = cash_flows(plants, pricing.economics).sum(axis=0, keepdims=True)
    infeasible = selection.status == "infeasible"
    return Fleet(
        status=selection.status,
        gap=selection.gap,
        mw=round(float(plants.mw.sum()), 9),
        capex=float(plants.capex.sum()),
        npv=float(whole.npv[0]),
        net_mwh=float(plants.net_mwh.sum()),
        irr=float(internal_rate(rates_of_return(flows))[0]),
        lcoe_per_kwh=float(whole.lcoe_per_kwh[0]),
        break_even_tariff_per_kwh=float(whole.break_even_tariff_per_kwh[0]),
        payback_years=float(payback_years(flows)[0]) if built.site.size else np.nan,
        binding=() if infeasible else selection.limits,
        clashing=selection.limits if infeasible else (),
        builds=named(pricing.table(built), scenario.sites),
    )
