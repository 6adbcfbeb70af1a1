"""The single waves of `design-wave`: from an estimate of Hs to the T-year wave and crest."""

from engine.arrays import Floats
from engine.errors import Caveat
from engine.waves.individual import DesignStorms, IndividualWaves
from engine.waves.short_term import exceeded_once_m
from engine.waves.single_wave import unbroken, wave_shape
from service.analyses.crest_elevation import WaterUnderCrests
from service.analyses.return_values.findings import Height, ReturnValue
from service.analyses.single_waves import ShortTermParameters, WaveShape
from service.analyses.toe import ToeSea, toe_seas
from service.results.pictures import values
from service.vocabulary.fields import Maybe


class DesignSea(Height):
    predictive_m: Maybe
    tm_s: Maybe
    tp_s: Maybe
    tp_lower_s: Maybe
    tp_upper_s: Maybe
    most_probable_max_height_m: Maybe
    """The most probable highest wave of the T-year sea state alone."""
    most_probable_max_crest_m: Maybe
    individual_height_m: Maybe
    """The T-year wave: the height that the highest wave of a storm exceeds once in T years, counting every storm."""
    individual_lower_m: Maybe
    individual_upper_m: Maybe
    individual_predictive_m: Maybe
    """With the uncertainty of the fit counted, like `predictive_m`."""
    individual_crest_m: Maybe
    """The T-year crest above still water. Add the water level to it."""
    individual_crest_lower_m: Maybe = None
    individual_crest_upper_m: Maybe = None
    individual_crest_predictive_m: Maybe = None
    """With the uncertainty of the fit counted: the crest to set an air gap by."""
    crest_elevation_m: Maybe = None
    """The T-year crest above the datum: `individual_crest_m` and `crest_water_level_m`. Null if no level is known."""
    crest_elevation_lower_m: Maybe = None
    crest_elevation_upper_m: Maybe = None
    crest_elevation_predictive_m: Maybe = None
    """The one to set a deck by."""
    crest_water_level_m: Maybe = None
    """The still water level that goes with the T-year crest, with `sea_level_rise_m`."""


class DesignWave(WaveShape, DesignSea):
    toe: ToeSea | None = None
    """What the depth leaves of the T-year sea, and what a coastal formula takes of it. Null with no depth."""
    toe_lower: ToeSea | None = None
    toe_upper: ToeSea | None = None
    toe_predictive: ToeSea | None = None
    """Of the predictive level: the one to design to."""

    @property
    def design_toe(self) -> ToeSea | None:
        """Of the predictive level, or of the estimate where the method gives none."""
        return self.toe_predictive or self.toe


# In the order of the levels: the estimate, its bounds, and the predictive level.
TOES = ("toe", "toe_lower", "toe_upper", "toe_predictive")
_INDIVIDUAL = (
    ("individual_height_m", "individual_crest_m", "crest_elevation_m"),
    ("individual_lower_m", "individual_crest_lower_m", "crest_elevation_lower_m"),
    ("individual_upper_m", "individual_crest_upper_m", "crest_elevation_upper_m"),
    ("individual_predictive_m", "individual_crest_predictive_m", "crest_elevation_predictive_m"),
)


def design_waves(
    storms: DesignStorms, water: WaterUnderCrests, rows: list[ReturnValue], rates: Floats, asked: ShortTermParameters
) -> tuple[list[DesignWave], list[Caveat]]:
    """The waves that go with each row of Hs, which is exceeded at the matching one of `rates` a year."""
    waves = IndividualWaves(storms, rates, *asked.laws, asked.limits)
    sea, best = waves.sea, waves.by_level[0]
    individual: dict[str, Floats] = {}
    for names, wave in zip(_INDIVIDUAL, waves.by_level, strict=True):
        level_m = water.levels_m(wave.storm_crests, wave.hs_m, rates, wave.is_crest_limited)
        individual |= dict(zip(names, (wave.height_m, wave.crest_m, wave.crest_m + level_m), strict=True))
    individual["crest_water_level_m"] = individual["crest_elevation_m"] - individual["individual_crest_m"]

    likeliest_wave, likeliest_crest = (
        exceeded_once_m(law, sea, sea.waves_in(asked.sea_state_hours)) for law in asked.laws
    )
    tp_lower, tp_upper = storms.periods.tp_range_s(best.hs_m)
    found = DesignWave.from_columns(
        **{name: values(rows, name) for name in ("return_period_years", "hs_m", "lower_m", "upper_m", "predictive_m")},
        tm_s=sea.tm_s,
        tp_s=storms.periods.tp.period_s(best.hs_m),
        tp_lower_s=tp_lower,
        tp_upper_s=tp_upper,
        most_probable_max_height_m=unbroken(likeliest_wave, best.limit),
        most_probable_max_crest_m=asked.limits.held_crest_m(likeliest_crest, likeliest_wave, best.limit),
        **individual,
        **wave_shape(waves.widest_limit),
        **{name: toe_seas(wave.toe) for name, wave in zip(TOES, waves.by_level, strict=True) if wave.toe},
    )
    return found, list(waves.caveats(values(rows, "return_period_years"), likeliest_wave))
