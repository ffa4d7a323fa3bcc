"""A fit's methods, as a paragraph for a paper. docs/methods/inference.md has the details."""

from collections.abc import Iterable

from ..version import __version__
from .answer import rounded
from .result import DataFit
from .summary import settings_in_words
from .tree.result import TreeFit

_LIMITS = (
    "The model assumes exponential growth of well-mixed cells, a constant mutation rate, and no "
    "site that mutates twice. Spatial growth, as when only a tumor's edge divides or a biopsy "
    "covers one region, changes the spectrum and can look like selection."
)
_PLATEAU_LIMITS = (
    "The model assumes one well-mixed pool of equally fit cells, of which the tips are a random "
    "sample, and a constant mutation rate after birth. Selection that is too weak to stand out, a "
    "sample from one site, or a past bottleneck makes the effective size smaller than the pool."
)

_MODEL = (
    "The data were analysed with SFS Explorer {}, under the neutral birth-death model of "
    "Gunnarsson, Leder and Foo (Theoretical Population Biology, 2021)."
)
_BULK = (
    "The histogram of variant allele frequencies (VAFs) was fitted by weighted least squares on a "
    "square-root scale, as a mixture of a neutral tail, clonal peaks and up to two subclones, with "
    "beta-binomial read counts. Each subclone was tested by a parametric bootstrap, at the 5% "
    "level. The first was scored by linear discriminant analysis of the neutral fit's residuals."
)
_BULK_INTERVALS = (
    "The 95% intervals are from the basic bootstrap, or from approximate Bayesian computation for "
    "a sample with a subclone."
)
_TREE = (
    "The tree's node heights were fitted by maximum likelihood under a coalescent point process, "
    "with branch lengths in {}. Indirect inference gave the bias correction and the 95% confidence "
    "intervals, and neutral growth was tested against simulated trees."
)
_PLATEAU_MODEL = (
    "The data were analysed with SFS Explorer {}, as a sample of a population that grew and then "
    "held its size."
)
_PLATEAU = (
    "The tree's branch lengths were in {}. Steady growth was tested against a plateau by a "
    "parametric bootstrap of the likelihood ratio. Any expanded clades were found by the "
    "Benjamini–Hochberg procedure and left out. The effective size is the maximum-likelihood "
    "estimate under Kingman's coalescent from the nodes after {}, with a 95% mid-p "
    "interval{}."
)
_AGAINST_PLATEAU = (
    "Steady growth was also tested against growth that ends in a plateau, by a parametric "
    "bootstrap of the likelihood ratio."
)
_CLOCK = (
    "Mutations were converted to years by a molecular clock that is steady from birth, and the "
    "intervals allow for its error."
)
_SPECTRUM = (
    "The cells were taken as {}. Their site frequency spectrum was fitted to the exact expected "
    "spectrum by weighted composite likelihood."
)
_COHORT = (
    "Each sample was fitted separately. The p-values of neutral growth were corrected for the "
    "number of samples by the Benjamini–Hochberg procedure."
)
_REFINED = (
    "Where the number of bootstrap replicates limited a p-value, replicates were added "
    "sequentially."
)
_CELLS = {"sample": "a random sample of a larger tumor", "whole": "whole clones"}


def methods(fit: DataFit, seed: int | None = None) -> str:
    """The software, the model, the statistics and the settings of this fit."""
    sentences = [_model(fit), *_statistics(fit), settings_in_words(fit)]
    if left_out := fit.settings.get("chromosomes_left_out"):
        sentences.append(
            "Chromosomes on which a peak was far commoner or rarer than elsewhere were left out "
            f"({left_out:.0f} in all)."
        )
    if fit.purity and not fit.purity_interval:
        sentences.append(f"The purity was fixed at {rounded(fit.purity)}.")
    if fit.w and fit.kind != "whole" and (fit.kind == "bulk" or "N" not in fit.settings):
        known = " to ".join(map(rounded, fit.w_interval or [fit.w]))
        sentences.append(f"The mutation rate w was taken to be {known} per division.")
    if seed is not None:
        sentences.append(f"The random seed was {seed}.")
    return " ".join(filter(None, sentences))


def cohort_statistics(fit: DataFit) -> list[str]:
    """The sentences of `methods` that the samples of a cohort can share."""
    if fit.kind == "bulk":
        return [_model(fit), _BULK, _BULK_INTERVALS]
    return [_model(fit), *_statistics(fit, in_cohort=True)]


def cohort_methods(statistics: Iterable[str], refined: bool, seed: int | None = None) -> str:
    """One paragraph from the `cohort_statistics` of all samples."""
    sentences = [*dict.fromkeys(statistics), _COHORT, *[_REFINED] * refined]
    if seed is not None:
        sentences.append(f"The random seed was {seed}.")
    return " ".join(sentences)


def limits(fit: DataFit) -> str:
    """What the fitted model assumes, and what can mislead it."""
    return _PLATEAU_LIMITS if isinstance(fit, TreeFit) and fit.plateau else _LIMITS


def _model(fit: DataFit) -> str:
    model = _PLATEAU_MODEL if isinstance(fit, TreeFit) and fit.plateau else _MODEL
    return model.format(__version__)


def _statistics(fit: DataFit, in_cohort: bool = False) -> list[str]:
    if fit.kind == "bulk":
        method = "approximate Bayesian computation" if fit.subclones else "the basic bootstrap"
        return [_BULK, f"The 95% intervals are from {method}."]
    if isinstance(fit, TreeFit) and fit.plateau:
        clock = " that was widened for the error of the molecular clock" * (fit.lengths != "time")
        age = f"the age of {rounded(fit.plateau.from_age, 2)}"
        return [_PLATEAU.format(fit.lengths, "the early growth" if in_cohort else age, clock)]
    if isinstance(fit, TreeFit) and not (fit.kind == "whole" and fit.spectrum):
        sentences = [_TREE.format(fit.lengths)]
        if "steady growth" in fit.p_values:
            sentences.append(_AGAINST_PLATEAU)
        return sentences + [_CLOCK] * bool(fit.mutations_per_year)
    sentences = [_SPECTRUM.format(_CELLS[fit.kind])]
    if isinstance(fit, TreeFit) and fit.spectrum and fit.p0 != fit.spectrum.p0:
        sentences.append("The likelihood also used the numbers of mutations on the branches.")
    if fit.w_over_q0_interval or fit.p0_interval:
        sentences.append("The 95% confidence intervals invert a parametric bootstrap test.")
    return sentences
