"""The mean air density at the measuring height, from what a record holds beside its wind."""

import numpy as np

from siting.arrays import Floats, Ints
from siting.resource.air import density_above
from siting.resource.record import Record
from siting.resource.records.averages import means_by
from siting.resource.records.remarks import Remarks

_GAS_CONSTANT_J_KG_K = 287.05
_GRAVITY_M_S2 = 9.80665
_LAPSE_K_M = 0.0065
_SEA_LEVEL_PA = 101_325.0
_SEA_LEVEL_K = 288.15
_LOWEST_MEAN_SEA_LEVEL_PA = 99_000.0
_MOST_PRESSURE_MISMATCH = 0.05
_POSSIBLE = {"air_density_kg_m3": (0.6, 1.7), "temperature_k": (200.0, 335.0), "pressure_pa": (45e3, 110e3)}


def standard_pressure_pa(elevation_m: float) -> float:
    """The ISO 2533 atmosphere: p0 (1 - L z / T0)^(g / (R L))."""
    exponent = _GRAVITY_M_S2 / (_GAS_CONSTANT_J_KG_K * _LAPSE_K_M)
    return float(_SEA_LEVEL_PA * max(1 - _LAPSE_K_M * elevation_m / _SEA_LEVEL_K, 0.1) ** exponent)


def air_density(
    record: Record, elevation_m: float | None, weights: Floats, calendar: Ints, remarks: Remarks
) -> float | None:
    """p / (R T) of dry air, at the barometer's height, carried to the sensor's.

    Means are taken month by month, so that gaps in one season do not tilt the year.
    """
    month_weights = np.bincount(calendar, weights, 12)

    def mean(name: str, power: int = 1) -> float | None:
        values, (low, high) = getattr(record, name), _POSSIBLE[name]
        if values is None or np.isnan(values).all():
            return None
        valid = (values >= low) & (values <= high)
        monthly = means_by(calendar[valid], 12, values[valid] ** power, weights[valid])
        held = ~np.isnan(monthly)
        if month_weights[held].sum() < 0.9 or valid.sum() < (~np.isnan(values)).sum() / 2:
            remarks.warn(f"analysis.unusable_{name}")
            return None
        return float(np.average(monthly[held], weights=month_weights[held]) ** (1 / power))

    if (given := mean("air_density_kg_m3")) is not None:
        remarks.note("analysis.density_given", density=given)
        return given
    if (temperature_k := mean("temperature_k", -1)) is None:
        return None
    recorded_pa = mean("pressure_pa")
    pressure_pa = _at_station(recorded_pa, record.sea_level_pressure, elevation_m, temperature_k, remarks)
    if pressure_pa is None:
        return None
    read_at_m = record.pressure_height_m if pressure_pa == recorded_pa else 0.0
    at_barometer = pressure_pa / (_GAS_CONSTANT_J_KG_K * temperature_k)
    density = float(density_above(at_barometer, (record.sensor.height_m or 0.0) - read_at_m))
    remarks.note("analysis.density", density=density, celsius=temperature_k - 273.15, hpa=pressure_pa / 100)
    return density


def _at_station(
    pressure_pa: float | None,
    reduced: bool,
    elevation_m: float | None,
    temperature_k: float,
    remarks: Remarks,
) -> float | None:
    """The mean pressure at the station, or None where it cannot be known."""
    if elevation_m is None:
        if pressure_pa is not None and reduced:
            remarks.warn("analysis.sea_level_unusable")
            return None
        if pressure_pa is not None and pressure_pa >= _LOWEST_MEAN_SEA_LEVEL_PA:
            remarks.warn("analysis.maybe_sea_level", hpa=pressure_pa / 100)
        return pressure_pa
    expected_pa = standard_pressure_pa(elevation_m)
    if pressure_pa is None:
        remarks.note("analysis.pressure_from_elevation", elevation=elevation_m)
        return expected_pa
    nearer_sea = abs(pressure_pa - _SEA_LEVEL_PA) < abs(pressure_pa - expected_pa)
    if pressure_pa >= _LOWEST_MEAN_SEA_LEVEL_PA and (reduced or nearer_sea):
        remarks.note("analysis.sea_level", hpa=pressure_pa / 100, elevation=elevation_m)
        column_k = temperature_k + _LAPSE_K_M * elevation_m / 2
        return float(pressure_pa * np.exp(-_GRAVITY_M_S2 * elevation_m / (_GAS_CONSTANT_J_KG_K * column_k)))
    if reduced or abs(pressure_pa / expected_pa - 1) > _MOST_PRESSURE_MISMATCH:
        remarks.warn("analysis.pressure_mismatch", hpa=pressure_pa / 100, elevation=elevation_m)
        return expected_pa
    return pressure_pa
