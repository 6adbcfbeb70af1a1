"""`return-values`: peaks over threshold."""

from typing import Self

from pydantic import model_validator

from engine.estimators.least_squares import PlottingPosition, ShapeGrid
from engine.estimators.recipe import SHAPE_GRIDS, EstimatorName
from engine.extremes.estimate import Estimate
from engine.extremes.peak_sample import (
    PEAK_SEPARATION_HOURS,
    PEAKS_PER_YEAR,
    Declustering,
    Exposure,
    PeakSample,
    select_peaks,
)
from engine.extremes.peaks import SHAPE_PRIOR_MEAN, SHAPE_PRIOR_SD, PeakDistribution, fit_peaks, usual_peak_estimator
from engine.series import Series
from engine.storms.declustering import default_declustering_level_m
from service.analyses.return_values.findings import ReturnValues, Sample
from service.analyses.return_values.method import PLOTTING_POSITION, Fitted, MethodParameters, long_term_method
from service.parameters.base import parameter
from service.parameters.selection import AnalysisParameters


class PeakChoice(AnalysisParameters):
    """Which storm peaks to fit."""

    threshold_m: float | None = parameter(
        None,
        "Fit the storm peaks strictly above this. By default it follows from `events_per_year`.",
        unit="m",
        example=6,
        ge=0,
        le=100,
    )
    events_per_year: float | None = parameter(
        None,
        "Set the threshold so that this many peaks remain for each observed year; 6 unless `threshold_m` is given.",
        unit="1/year",
        example=6,
        gt=0,
        le=1000,
    )
    storm_threshold_m: float | None = parameter(
        None,
        "The level at which storms are told apart; `threshold_m` if that is given, else the 95th percentile of Hs.",
        unit="m",
        example=4,
        ge=0,
        le=100,
    )
    separation_hours: float = parameter(
        PEAK_SEPARATION_HOURS,
        "Exceedances more than this apart belong to different storms.",
        unit="hours",
        example=48,
        gt=0,
        le=8766,
    )
    declustering: Declustering = parameter("runs", "How storms are told apart.", example="runs")
    exposure: Exposure = parameter(
        "observed",
        "Divide the count of peaks by the observed time, or by the span with its gaps.",
        example="observed",
    )

    @model_validator(mode="after")
    def _one_threshold(self) -> Self:
        if self.threshold_m is not None and self.events_per_year is not None:
            raise ValueError("threshold_m and events_per_year both set the threshold. Give only one")
        return self

    def completed(self, series: Series) -> Self:
        if self.threshold_m is not None:
            return self.filled(storm_threshold_m=self.threshold_m)
        return self.filled(events_per_year=PEAKS_PER_YEAR, storm_threshold_m=default_declustering_level_m(series))

    def peaks(self, series: Series) -> PeakSample:
        return select_peaks(
            series,
            threshold_m=self.threshold_m,
            events_per_year=self.events_per_year or PEAKS_PER_YEAR,
            storm_threshold_m=self.storm_threshold_m,
            separation_hours=self.separation_hours,
            declustering=self.declustering,
            exposure=self.exposure,
        )


class PeaksParameters(PeakChoice, MethodParameters):
    distribution: PeakDistribution = parameter("gpd", "The law of the peaks.", example="gpd")
    estimator: EstimatorName | None = parameter(
        None,
        "By default `bayes` for the GPD, `mle` for the exponential, and otherwise `least_squares`.",
        example="bayes",
    )
    shape_prior_mean: float = parameter(
        SHAPE_PRIOR_MEAN,
        "The mean of the normal prior on the GPD's shape, for `bayes`.",
        unit="none",
        example=0,
        ge=-0.9,
        le=0.9,
    )
    shape_prior_sd: float = parameter(
        SHAPE_PRIOR_SD, "The standard deviation of that prior.", unit="none", example=0.15, ge=1e-6, le=1000
    )
    plotting_position: PlottingPosition = PLOTTING_POSITION
    shape_min: float | None = parameter(
        None,
        "The lowest shape that least squares tries: 0.5 for Weibull, 2.5 for Frechet, -0.7 for the GPD.",
        unit="none",
        example=0.8,
        ge=-1,
        le=1000,
    )
    shape_max: float | None = parameter(
        None, "The highest: 2.5 for Weibull, 20 for Frechet, 0.5 for the GPD.", unit="none", example=1.3, ge=-1, le=1000
    )
    shape_step: float | None = parameter(
        None, "The step between them: 0.1 for Frechet, otherwise 0.01.", unit="none", example=0.05, ge=1e-6, le=1000
    )

    def completed(self, series: Series) -> Self:
        return super().completed(series).with_usual_estimator()

    def with_usual_estimator(self) -> Self:
        filled = self.filled(estimator=usual_peak_estimator(self.distribution))
        if filled.estimator == "least_squares" and (grid := SHAPE_GRIDS.get(self.distribution)):
            return filled.filled(shape_min=grid.low, shape_max=grid.high, shape_step=grid.step)
        return filled

    def estimate(self, peaks: PeakSample) -> Estimate:
        given = [value for value in (self.shape_min, self.shape_max, self.shape_step) if value is not None]
        return fit_peaks(
            peaks,
            distribution=self.distribution,
            estimator=self.estimator,
            interval=self.interval_options,
            shape_prior_mean=self.shape_prior_mean,
            shape_prior_sd=self.shape_prior_sd,
            plotting_position=self.plotting_position,
            shape_grid=ShapeGrid(*given) if len(given) == 3 else None,
        )

    def fit(self, series: Series) -> Fitted:
        peaks = self.peaks(series)
        return Fitted(self.estimate(peaks), peak_sample(peaks))


def peak_sample(peaks: PeakSample) -> Sample:
    return Sample.of(peaks.series, len(peaks), peaks.rate_per_year, peaks.threshold_m)


RETURN_VALUES = long_term_method(
    "return-values",
    "Return values from storm peaks over a threshold; by default a Bayesian generalised Pareto fit.",
    PeaksParameters,
    ReturnValues,
)
