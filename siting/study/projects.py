"""Prices every project, and keeps those that the ranking and the fleet need."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from siting.arrays import Bools, Floats, Ints
from siting.decision.fleet import Candidates, could_help
from siting.decision.screening import passes
from siting.economics.capital import turbine_capex
from siting.economics.cashflow import Appraisal, Plants, appraise, cash_flows
from siting.economics.returns import internal_rate, payback_years, rates_of_return
from siting.energy.options import Options
from siting.energy.projects import Projects, Prospects
from siting.resource.climate import HOURS_PER_YEAR
from siting.schema import metrics
from siting.schema.economics import Economics
from siting.schema.settings import FleetGoal, Settings

_TIE = 1e-10


@dataclass(frozen=True)
class Pricing:
    """`site_capex` is paid once at each site that is built on."""

    options: Options
    economics: Economics
    site_capex: Floats

    def plants(self, projects: Projects) -> Plants:
        each = turbine_capex(self.options, self.economics.capex_per_kw)
        capex = projects.count * each[projects.option] + self.site_capex[projects.site]
        return Plants(projects.mw, projects.net_mwh, capex)

    def table(self, projects: Projects) -> pd.DataFrame:
        """Every figure of these projects, indexed by site."""
        plants = self.plants(projects)
        appraisal, flows = appraise(plants, self.economics), cash_flows(plants, self.economics)
        rates = rates_of_return(flows)
        names = np.array([turbine.name for turbine in self.options.turbines], dtype=object)
        columns = {
            "turbine": names[self.options.turbine[projects.option]],
            "hub_height_m": self.options.hub_height_m[projects.option],
            "count": projects.count,
            "mw": projects.mw,
            "gross_mwh": projects.gross_mwh,
            "wake_loss": projects.wake_loss,
            "net_mwh": projects.net_mwh,
            "capacity_factor": projects.net_mwh / (projects.mw * HOURS_PER_YEAR),
            "capex": plants.capex,
            "npv": appraisal.npv,
            "irr": internal_rate(rates),
            "lcoe_per_kwh": appraisal.lcoe_per_kwh,
            "break_even_tariff_per_kwh": appraisal.break_even_tariff_per_kwh,
            "payback_years": payback_years(flows),
        }
        return pd.DataFrame(columns, index=projects.site)


@dataclass(frozen=True)
class Survey:
    """For each site that has a project: the one it is `ranked` on, and the one of `lowest` break-even tariff.

    `useful` are the projects that a fleet might take, and `value` what each adds to the objective.
    """

    ranked: Projects
    lowest: Projects
    useful: Projects
    value: Floats

    def candidates(self, pricing: Pricing, allowed: Bools) -> tuple[Projects, Candidates]:
        rows = allowed[self.useful.site]
        projects = self.useful.take(rows)
        capex = pricing.plants(projects).capex
        return projects, Candidates(projects.site, self.value[rows], capex, projects.mw, projects.net_mwh)


def survey(prospects: Prospects, pricing: Pricing, settings: Settings) -> Survey:
    """Projects that break a required rule are set aside, unless a site has no other to be ranked on."""
    rules = [rule for rule in settings.screening if rule.required and rule.metric in metrics.PROJECT]
    ranked, lowest, useful, values = [], [], [], []
    for projects in prospects.blocks():
        appraisal = appraise(pricing.plants(projects), pricing.economics)
        allowed = np.ones(projects.site.size, dtype=bool)
        if rules:
            table = pricing.table(projects)
            allowed = np.logical_and.reduce(
                [passes(rule, table[rule.metric].to_numpy(float)) for rule in rules]
            )
        cheapest = _best(projects, allowed, -np.nan_to_num(appraisal.break_even_tariff_per_kwh, nan=1e300))
        richest = _best(projects, allowed, appraisal.npv)
        ranked.append(projects.take(np.where(appraisal.npv[richest] > 0, richest, cheapest)))
        lowest.append(projects.take(cheapest))
        value = _value(settings.fleet, projects, appraisal)
        helpful = allowed & could_help(value, settings.fleet)
        useful.append(projects.take(helpful))
        values.append(value[helpful])
    return Survey(Projects.join(ranked), Projects.join(lowest), Projects.join(useful), np.concatenate(values))


def _value(goal: FleetGoal, projects: Projects, appraisal: Appraisal) -> Floats:
    if goal.objective == "least_cost":
        return -appraisal.present_cost
    return appraisal.npv if goal.objective == "npv" else projects.net_mwh


def _best(projects: Projects, allowed: Bools, merit: Floats) -> Ints:
    """At each site, the allowed project of highest merit; the largest, on a tie."""
    rows = np.arange(merit.size)
    for key in (allowed.astype(float), merit, projects.mw, -rows):
        starts = np.flatnonzero(np.diff(projects.site[rows], prepend=-1))
        top = np.repeat(np.maximum.reduceat(key[rows], starts), np.diff(starts, append=rows.size))
        rows = rows[key[rows] >= top - _TIE * np.abs(top)]
    return rows
