"""Every table's columns. A paper's own tables take theirs from the rows that its audit makes."""

from __future__ import annotations

from typing import Any, TypeAlias

Row: TypeAlias = dict[str, Any]
Tables: TypeAlias = dict[str, list[Row]]

_EVERY_STUDY = {
    "cavities": (
        "id rayleigh aspect_ratio prandtl tilt_deg nusselt nusselt_uncertainty regime model evidence status seconds "
        "reason lids closure model_error_pct steady cells nusselt_mid_height nusselt_mid_height_uncertainty "
        "nusselt_radiative nusselt_radiative_uncertainty period period_uncertainty peak_speed peak_speed_m_s "
        "peak_u_centreline peak_v_mid_height heat_imbalance_pct gap_mm height_m hot_c cold_c gas "
        "solver"
    ),
    "errors": "id correlation nusselt error_pct in_range significant verdict independent",
    "summary": (
        "correlation cases bias_pct scatter_pct worst_pct validated_cases validated_bias_pct validated_scatter_pct "
        "validated_worst_pct outside_cases outside_bias_pct outside_scatter_pct outside_worst_pct"
    ),
    "ranges": "id correlation in_range reason",
    "windows": (
        "id model u_value resistance heat_flux indoor_surface_c status reason in_range u_value_declared "
        "u_value_uncertainty u_centre u_centre_uncertainty evidence model_error_pct coldest_c coldest_uncertainty_k "
        "coldest_height_m fog_humidity_pct heat_imbalance_pct seconds surfaces_c solver "
        "outdoor_c indoor_c wind_m_s height_m tilt_deg shgc solar_transmittance visible_transmittance "
        "solar_w_m2 incidence_deg heat_flux_uncertainty hottest_c hottest_uncertainty_k width_m u_window "
        "u_window_uncertainty indoor_humidity_pct dew_point_c fogs fog_outdoor_c condensation_resistance"
    ),
    "solvers": "id solver model nusselt u_value uncertainty status seconds difference_pct agrees reason heat_flux",
    "claims": "source quantity printed computed verdict note tolerance computed_uncertainty",
}
_WHERE_THEY_APPLY = {
    "benchmarks": (
        "id quantity published computed uncertainty error_pct tolerance_pct within_tolerance covered status source"
    ),
    "layers": (
        "id position kind thickness_mm conductivity emissivity_out emissivity_in gas source ir_transmittance coating "
        "pressure_pa pillars"
    ),
    "edges": (
        "id model edge psi coldest_c temperature_factor status psi_uncertainty coldest_uncertainty_k psi_default "
        "u_edge u_edge_uncertainty u_glass u_frame dew_point_c fogs wet_height_mm fog_outdoor_c evidence reason"
    ),
    "sun": "id quantity unit iso15099 cfd cfd_uncertainty difference model_error significant verdict",
    "curves": "correlation tilt_deg aspect_ratio prandtl rayleigh nusselt in_range",
    "gaps": (
        "id model gap width_mm gas rayleigh aspect_ratio prandtl tilt_deg nusselt conduction_share convection_share "
        "radiation_share resistance correlation in_range reason nusselt_uncertainty regime flow_model closure evidence "
        "peak_speed_m_s status"
    ),
    "window_errors": (
        "id model correlation u_value in_range change_from_iso15099_pct cfd_u_value cfd_uncertainty error_pct "
        "error_centre_pct significant verdict"
    ),
    "optics": (
        "id status transmittance reflectance absorptance diffuse_transmittance diffuse_reflectance reason "
        "back_reflectance visible_transmittance visible_reflectance weighting"
    ),
    "sweeps": "series key held model value id u_value u_value_uncertainty evidence in_range",
    "optima": "series key held model best u_value u_value_uncertainty evidence at_end_of_sweep near_from near_to",
    "references": (
        "reference id quantity reference_value reference_uncertainty rayleigh aspect_ratio prandtl tilt_deg model "
        "value uncertainty error_pct in_range"
    ),
    "profiles": "id quantity height source x_mm value",
    "profile_errors": "id quantity height points rms_error unit",
    "map": (
        "id closure rayleigh aspect_ratio prandtl nusselt nusselt_uncertainty regime evidence leave_one_out_pct "
        "tilt_deg model held_out"
    ),
    "fit_constants": "name fitted in_use",
    "fit_scores": "correlation against points bias_pct rms_pct worst_pct",
    "map_regions": (
        "rayleigh_from rayleigh_to aspect_ratio_from aspect_ratio_to evidence validated_share rank correlation rms_pct "
        "in_range_share cases bias_pct scatter_pct worst_pct"
    ),
    "map_units": "id model u_value rayleigh aspect_ratio u_error_pct u_error_uncertainty_pct evidence reason tilt_deg "
    "model_error_pct",
}
COLUMNS = {table: tuple(names.split()) for table, names in (_EVERY_STUDY | _WHERE_THEY_APPLY).items()}
#: These are written even with no rows.
ALWAYS_WRITTEN = tuple(_EVERY_STUDY)
#: The rule `fit` writes these, for a map.
FIT_TABLES = ("fit_constants", "fit_scores")
#: Columns whose cells stay text even if they look like numbers.
TEXT = {
    *("id", "correlation", "reason", "gas", "source", "quantity", "note", "series", "reference", "model", "key"),
    *("tolerance", "held", "fields", "unit"),
}
#: Columns that hold a list of numbers, with the decimals of each. In a file, spaces part them.
LISTS = {"surfaces_c": 4, "absorptance": 5}


def complete(table: str, row: Row) -> Row:
    """The row with every column of its table, in order."""
    return dict.fromkeys(COLUMNS[table]) | row


def joined(column: str, values: list[float]) -> str:
    return (f"%.{LISTS[column]}f " * len(values) % tuple(values))[:-1]
