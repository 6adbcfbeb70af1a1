"""The warnings that a check can meet. A misspelt code would never fail a check, so only these are accepted."""

from typing import Literal

GatingWarning = Literal[
    "any", "serious",
    # The record
    "coarse_directions", "coarse_step", "low_coverage", "missing_directions", "step_changes", "suspect_maximum",
    "uneven_coverage", "level_shift", "peak_at_gap", "storms_only", "stuck_values", "trend_in_peaks", "zero_spells",
    "mixed_storms",
    # How the record was made
    "uncalibrated_hindcast", "calibration_counted", "calibrated_as_a_whole", "levels_broken",
    "depth_changed", "derived_copy", "other_depth", "other_place", "sources_moved",
    # Shallow water
    "broken_anew", "inner_surf_zone", "not_brought_inshore", "parallel_contours", "slope_assumed", "slope_out_of_range",
    "surf_zone",
    # The fit
    "few_peaks", "few_storms_in_part", "heavy_tail", "interval_too_narrow", "no_interval", "poor_fit", "shape_at_limit",
    "upper_end_near_maximum", "wide_interval", "ceiling_binds", "few_storms_in_population",
    "populations_alike", "storms_of_unknown_kind", "years_without_tracks", "tracks_far_away",
    # A changing climate
    "below_stationary", "climate_factor_applied", "index_averaged", "index_incomplete", "life_in_one_climate",
    "no_evidence_of_change", "short_for_trend", "trend_extrapolated", "trend_is_shift",
    # A region
    "discordant_neighbour", "doubtful_neighbour", "few_new_storms", "heterogeneous_region",
    "neighbour_of_other_climate", "neighbours_left_out", "no_common_years", "station_unlike_region",
    # The values
    "below_record_maximum", "depth_limited", "implausible_height", "long_extrapolation", "no_period", "steep_period",
    "below_predictive_level", "sector_beyond_record",
    # The individual wave
    "breaking_limit", "crest_law_out_of_range", "deep_water_assumed", "long_period", "period_converted", "steep_sea",
    "storms_below_threshold_matter",
    # The water level
    "datum_jump", "gauge_in_some_years", "gauge_left_out", "gauge_lost_in_storms", "gauge_not_calibrated",
    "level_not_in_depth", "unknown_datum",
]  # fmt: skip
