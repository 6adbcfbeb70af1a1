"""The U-OWC of Laface 2015, table 8.1, as the members of a request."""

ALGHERO_SEA = {"hs_m": 2.75, "tp_s": 9.42, "depth_m": 20}
ALGHERO_PLANT = {
    "roof_height_m": 8,
    "cell_width_m": 4.25,
    "duct_width_m": 2.5,
    "chamber_width_m": 4,
    "passage_height_m": 2.75,
    "turbine_diameter_m": 0.75,
    "opening_depth_m": 2,
}
COEFFICIENTS = ("resonance_index", "absorption_coefficient", "production_coefficient")
