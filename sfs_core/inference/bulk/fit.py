"""The fit of bulk data, step by step."""

from dataclasses import dataclass, replace

import numpy as np

from ...reading.bulk.sex_chromosomes import has_unknown_ploidy, without_unknown_ploidy
from ...reading.data import Bulk
from ..answer import POOR_BULK_FIT
from ..known_w import BULK_NEEDS_W, geometric_mean
from ..monte_carlo import Interval, percentile_interval
from ..no_estimate import without_estimate
from ..result import DataFit, VafHistogram
from . import constants, preconditions, warnings
from .assignment import component_probabilities
from .bootstrap import fit_nested_models
from .discriminant import train_discriminant
from .genome_spread import outlying_chromosomes
from .histogram import (
    compare_with_neutral_tumors,
    observed_histogram,
    unfitted_histogram,
    with_components,
)
from .mixture import BulkFit, FittedMixture, estimator_for
from .model import VafModel
from .model_selection import SelectionStep, select_subclones
from .parameters import CLONAL_CCF, NOISE_LEVEL, W_OVER_Q0
from .power import detection_limits
from .preprocessing.binning import binning_by_ccf, binning_by_vaf
from .preprocessing.calibration import calibrate
from .preprocessing.mutations import usable_mutations
from .regression import disagreement_notes, regression
from .result import describe_subclones


@dataclass(frozen=True)
class BulkOptions:
    """The options of `fit`. Here `N` and `w` enter only a subclone's onset and advantage."""

    purity: float | None = None
    depth: float | None = None
    min_vaf: float | None = None
    N: int | None = None
    w: Interval | None = None
    seed: int = 1


def fit_bulk(all_data: Bulk, options: BulkOptions) -> DataFit:
    """Fit the data, without any chromosomes on which a wrong copy number mimics a subclone."""
    data, sex_notes = without_unknown_ploidy(all_data)
    fit, mixture, outliers = _fit_mixture(data, options)
    left_out: list[int] = []
    for _ in range(constants.MAX_REFITS):
        if outliers and data.sites:
            left_out += outliers
            kept = data.only(~np.isin(data.sites.chromosome, left_out))
            fit, mixture, outliers = _fit_mixture(kept, options)
    fit = replace(fit, regression=regression(data.vaf), notes=[*fit.notes, *sex_notes])
    if left_out and data.sites:
        names = [data.sites.names[index] for index in sorted(left_out + outliers)]
        widespread = (
            np.isin(data.sites.chromosome, left_out).mean() > constants.MAX_OUTLYING_FRACTION
        )
        if outliers or fit.w_over_q0 is None or (fit.subclones and widespread):
            unfitted = DataFit("bulk", regression=fit.regression, histogram=_unfitted(fit))
            return without_estimate(unfitted, warnings.uneven_peak(names))
        warning = warnings.left_out_warning(names, subclone_remains=bool(fit.subclones))
        settings = fit.settings | {"chromosomes_left_out": len(names)}
        fit = replace(fit, settings=settings, warnings=[warning, *fit.warnings])
    fit = replace(fit, notes=fit.notes + disagreement_notes(fit))
    if mixture is None:
        return fit
    offered = ~has_unknown_ploidy(all_data)
    if all_data.sites:
        offered &= ~np.isin(all_data.sites.chromosome, left_out)
    return BulkFit(**vars(fit), _data=all_data, _offered=offered, _mixture=mixture)


def _fit_mixture(
    data: Bulk, options: BulkOptions
) -> tuple[DataFit, FittedMixture | None, list[int]]:
    """The fit, its mixture, and the chromosomes that cast doubt on its subclones."""
    purity, depth, rng = options.purity, options.depth, np.random.default_rng(options.seed)
    fit = DataFit("bulk", purity=purity)

    # 1. Preprocess. A purity from the file only picks the clonal peak; the user's is held fixed.
    if not (mutations := usable_mutations(data, depth, rng)):
        return without_estimate(fit, preconditions.NO_USABLE_MUTATIONS), None, []
    given_purity = purity or data.purity
    calibration = calibrate(mutations, given_purity, options.min_vaf)
    histogram = observed_histogram(mutations, calibration)
    notes = [BULK_NEEDS_W, *warnings.notes_on_the_data(data, mutations, purity, depth)]
    fit = replace(fit, histogram=histogram, notes=notes, settings=calibration.settings())
    if reason := preconditions.check_data(mutations, calibration):
        return without_estimate(fit, reason), None, []

    # 2. Fit the model with no subclone, with one, and with two.
    strata, peaks = calibration.strata, calibration.peaks
    estimator = estimator_for(calibration, bool(purity))
    model = estimator.model
    fits = fit_nested_models(
        estimator,
        model.observed[None],
        constants.MAX_SUBCLONES,
        clonal_ccf=1,
        noise_level=peaks.noise_level,
    )
    [neutral_estimate] = fits.parameters(0)
    if reason := preconditions.check_neutral_fit(model, neutral_estimate, bool(given_purity)):
        return without_estimate(fit, reason), None, []

    # 3. Choose among the three fits by bootstrap tests, which also give the intervals.
    has_reads = mutations.reads is not None
    discriminant = train_discriminant(estimator, neutral_estimate, rng)
    steps = select_subclones(estimator, discriminant, fits, has_reads, rng)
    selected = steps[-1]
    if reason := preconditions.check_intervals(selected, mutations, calibration):
        return without_estimate(fit, reason), None, []

    # 4. Report the estimates, and either the subclones or the power of the test.
    fit = replace(fit, settings=calibration.settings(selected.estimate[NOISE_LEVEL]))
    fit = _with_estimates(fit, model, selected)
    if selected.subclones:
        fit = _with_subclones(fit, steps, options.N or constants.ASSUMED_N, options.w, rng)
    else:
        limits = detection_limits(estimator, discriminant, selected, has_reads, rng)
        fit = replace(fit, detection_limits=limits, notes=[*notes, warnings.power_note(limits)])

    # 5. Put the fit on the scale of VAF for the plot, and check it for signs of trouble.
    plot_model = VafModel.from_calibration(calibration, binning_by_vaf(strata, histogram.edges))
    histogram = with_components(histogram, plot_model, selected.estimate)
    comparison = compare_with_neutral_tumors(estimator, plot_model, histogram.edges, steps[0], rng)
    found = warnings.purity_warnings(given_purity, calibration.purity_from_data)
    if data.copy_number is None:
        found += warnings.diploidy_warnings(histogram, fit.subclones)
    if fit.subclones and not has_reads:
        found.append(warnings.WITHOUT_READS)
    found += warnings.poor_fit_warnings(selected, histogram, fit.settings.get("overdispersion", 0))
    fit = replace(fit, histogram=histogram, comparison=comparison, warnings=found + fit.warnings)

    # 6. If there is a subclone or a poor fit, check that the peaks are spread over the genome.
    outliers = []
    if selected.subclones or selected.residual_p_value <= POOR_BULK_FIT:
        [with_peak] = fits.parameters(max(selected.subclones, 1))
        binning = binning_by_ccf(strata, peaks.purity)
        assigned = component_probabilities(model, binning, strata, with_peak, len(data.vaf))
        # The first column is the tail, and the last is the background.
        outliers = outlying_chromosomes(data, assigned[:, 1:-1])

    calibration.noise.forget_tables()
    usable = np.bincount(mutations.row, minlength=len(data.vaf)) > 0
    mixture = FittedMixture(
        calibration, bool(purity), usable, discriminant, steps[0], selected.estimate, options.seed
    )
    return fit, mixture, outliers


def _unfitted(fit: DataFit) -> VafHistogram | None:
    shown = fit.histogram
    return shown and unfitted_histogram(shown.edges, shown.min_vaf, shown.observed, shown.used)


def _with_estimates(fit: DataFit, model: VafModel, selected: SelectionStep) -> DataFit:
    """Add w/q0, the goodness of fit and, unless the user gave it, the purity."""
    fit = replace(
        fit,
        w_over_q0=float(selected.bias_corrected[W_OVER_Q0]),
        w_over_q0_interval=percentile_interval(selected.draws[:, W_OVER_Q0]),
        residual_p_value=selected.residual_p_value,
    )
    if fit.purity:
        return fit
    return replace(
        fit,
        purity=float(model.purity(selected.bias_corrected[CLONAL_CCF])),
        purity_interval=percentile_interval(model.purity(selected.draws[:, CLONAL_CCF])),
    )


def _with_subclones(
    fit: DataFit, steps: list[SelectionStep], N: int, w: Interval | None, rng: np.random.Generator
) -> DataFit:
    q0 = min(geometric_mean(w) / steps[-1].bias_corrected[W_OVER_Q0], 1) if w else 1
    subclones = describe_subclones(steps, N * q0, rng)
    return replace(
        fit,
        subclones=subclones,
        warnings=warnings.onset_warnings(subclones, N * q0),
        settings=fit.settings | {"N": N},
        notes=[*fit.notes, warnings.advantage_note(N, bool(w))],
    )
