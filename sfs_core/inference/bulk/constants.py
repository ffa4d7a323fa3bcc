"""The constants that change the result of a bulk fit, in the order in which the fit uses them.

The type of each constant says where its value comes from:

    Derived        It follows from mathematics, or from another constant.
    Conventional   It is the customary value in statistics or in the field.
    Tuned          No theory fixes it. It was chosen by judgment, or by trials on simulated tumors.

The tuned values were checked together, not one by one, on the simulator in benchmarks/bulk. After
changing any of them, run `python -m benchmarks.bulk.calibration`. Those marked † were set on our
own simulations, but after a first trial on TEMULATOR's public tumors. Those marked ‡ were set with
the public tumor 4990-12 in view.

CCF is the cancer cell fraction. A *read error* is the standard deviation that binomial read counts
give to √VAF, or to √CCF. On these scales it is about the same at every frequency.
"""

from typing import Annotated, TypeVar

T = TypeVar("T")
Derived = Annotated[T, "derived"]
Conventional = Annotated[T, "conventional"]
Tuned = Annotated[T, "tuned"]
Pair = tuple[float, float]
Numbers = tuple[float, ...]

# ---- Depths and copy numbers (preprocessing/mutations.py, depths.py, calibration.py)

# Deeper reads get extra noise, as if they had this depth. That bounds the size of the tables.
MAX_DEPTH: Tuned[int] = 1000
# Mutations at a higher total copy number are left out.
MAX_COPIES: Tuned[int] = 8
# Only this many of the commonest copy-number states are used.
MAX_STATES: Tuned[int] = 12
# A copy number further than this from a whole number is taken as subclonal, and is left out.
COPY_NUMBER_TOLERANCE: Tuned[float] = 0.25
# The coarsest spacing that VAFs without depths are taken to have.
MAX_VAF_STEP: Tuned[float] = 0.05
# The rounding error of a VAF under 1 that has passed through single precision.
SINGLE_PRECISION_ERROR: Derived[float] = 3e-8
# Any number is within a tolerance ε of a fraction whose denominator is about 1/√ε. VAFs count as
# exact fractions if 90% of their denominators are under this multiple of 1/√ε.
MAX_RELATIVE_DENOMINATOR: Tuned[float] = 0.3
# A fraction that reduces has at most half the depth as its denominator. So denominators above this
# multiple of their upper quartile are taken as depths.
UNREDUCED_DENOMINATOR: Tuned[float] = 0.55
# The lowest depth that is tried when the depth is estimated from the width of the clonal peak.
MIN_GUESSED_DEPTH: Tuned[int] = 10
# The depth that the search for the threshold assumes until the depth has been estimated.
DEFAULT_DEPTH: Conventional[int] = 100
# The fit may move an estimated depth by this factor in either direction.
GUESSED_DEPTH_FACTOR: Tuned[int] = 2

# ---- The detection threshold (preprocessing/threshold.py)

# A mutation needs this many variant reads to be used.
MIN_VARIANT_READS: Conventional[int] = 3
# This quantile of the variant reads is taken as the caller's own minimum.
CALLER_MIN_READS_QUANTILE: Tuned[float] = 0.005
# The highest threshold, as a VAF.
MAX_THRESHOLD: Tuned[float] = 0.4
# Below this VAF, the threshold is raised until the tail just above it is complete.
SLOW_FADE_MAX_VAF: Tuned[float] = 0.048
# The tail counts as complete if it has this fraction of the calls that the 1/f law predicts.
COMPLETE_TAIL_FRACTION: Tuned[float] = 0.75
# The factor by which each step of that search raises the threshold.
SLOW_FADE_STEP: Tuned[float] = 1.1

# ---- The model of the variant caller (preprocessing/caller_cutoff.py)

# The highest VAF at which a caller's cut-off is sought.
MAX_CUTOFF: Tuned[float] = 0.2
# The search uses the VAFs up to this quantile, ...
CUTOFF_SEARCH_QUANTILE: Tuned[float] = 0.85
# ... with that upper end held within this range.
CUTOFF_SEARCH_END: Tuned[Pair] = (0.1, 0.5)
# The search treats deeper data as having this depth.
CUTOFF_MAX_DEPTH: Tuned[int] = 400
# The resolution of the search's histogram.
CUTOFF_BINS_PER_READ_ERROR: Tuned[int] = 4
# Counts are scaled down to this total, since more data would only expose the model's roughness.
CUTOFF_MAX_MUTATIONS: Tuned[int] = 2000
# The scales of the logistic detection curves that are tried, in read errors. 0 is a sharp cut-off.
FADE_SCALES: Tuned[Numbers] = (0, 0.15, 0.3, 0.5, 0.8, 1.2)
# A logistic curve reaches 95% at this many scales above its middle.
SCALES_TO_FULL_DETECTION: Derived[int] = 3
# A gradual detection curve must reach 95% by this VAF, ...
MAX_FADE_VAF: Tuned[float] = 0.15
# ... or by this many variant reads, whichever is later.
MAX_FADE_READS: Tuned[int] = 7
# A caller may let some calls through below its cut-off. They are fitted as a histogram of so many
# bins.
LEAK_BINS: Tuned[int] = 4
# The penalty on the log likelihood for allowing calls below the cut-off.
LEAK_PENALTY: Tuned[float] = 3
# The further penalty for each such call.
PENALTY_PER_LEAKED_CALL: Tuned[float] = 0.07
# The weight of the log prior that the lowest calls belong to the tail, and not to peaks.
TAIL_PRIOR_WEIGHT: Tuned[float] = 5
# This is added to the tail's fraction in that prior, to bound the penalty.
TAIL_PRIOR_OFFSET: Tuned[float] = 0.01
# The prior counts twice: for the calls within so many read errors of the cut-off, ...
TAIL_PRIOR_READ_ERRORS: Tuned[float] = 1.5
# ... and for the calls below this VAF.
TAIL_PRIOR_MAX_VAF: Tuned[float] = 0.13
# The EM iterations for each candidate caller.
CUTOFF_EM_STEPS: Tuned[int] = 40

# ---- Strata and read noise (preprocessing/strata.py, read_noise.py)

# The ratio of the depths of neighbouring strata.
DEPTH_STEP: Tuned[float] = 1.25
# If that would give more groups of depths than this, the groups are made wider.
MAX_DEPTH_GROUPS: Tuned[int] = 10
# The groups span the depths between these quantiles. The outermost groups take the rest.
DEPTH_RANGE_QUANTILES: Tuned[Pair] = (0.005, 0.995)
# The number of noise levels at which the model is tabulated.
NOISE_LEVELS: Tuned[int] = 8
# If the depth is unknown, neighbouring noise levels differ in depth by about this factor or less.
NOISE_DEPTH_STEP: Tuned[float] = 1.4
# The largest beta-binomial overdispersion ρ that is fitted. ‡
MAX_OVERDISPERSION: Tuned[float] = 0.04
# More overdispersion than this is put down to errors in copy number, and gets a warning. ‡
MAX_READ_OVERDISPERSION: Tuned[float] = 0.015
# The resolution of the beta-binomial tables.
READ_TABLE_POINTS_PER_READ_ERROR: Tuned[int] = 3

# ---- The first estimate of the purity (preprocessing/clonal_peaks.py)

# The lowest purity that is sought.
MIN_PURITY: Tuned[float] = 0.1
# The number of purities that are tried, evenly spaced in √purity.
PURITY_GRID_POINTS: Tuned[int] = 60
# The CCFs of fixed peaks that stand in for any subclones during this step.
PLACEHOLDER_CCFS: Tuned[Numbers] = (0.25, 0.4, 0.55, 0.7)
# The EM iterations for each purity. The strata's weights get twice as many.
PURITY_EM_STEPS: Tuned[int] = 25
# A peak can be the clonal one if it holds this fraction of the mutations outside the tail, ...
MIN_CLONAL_PEAK_FRACTION: Tuned[float] = 0.1
# ... and at least this many mutations.
MIN_CLONAL_PEAK_MUTATIONS: Tuned[int] = 20
# The search starts at the lowest purity whose log likelihood is within this of the maximum.
PURITY_LIKELIHOOD_TOLERANCE: Tuned[float] = 8

# ---- The bins (preprocessing/binning.py)

# The width of a bin, in read errors. †
BIN_WIDTH: Tuned[float] = 0.7
# The smallest and the largest number of such bins in a histogram. †
BIN_COUNT_RANGE: Tuned[tuple[int, int]] = (8, 36)
# The bins reach so many read errors beyond the last clonal peak of up to two copies.
LAST_BIN_READ_ERRORS: Tuned[int] = 3

# ---- The model and its simulator (model.py, simulator.py)

# The apparent CCFs at which the clonal peak is tabulated. All tables end at the upper value.
CLONAL_TABLE_RANGE: Tuned[Pair] = (0.8, 1.3)
# The tables have this many CCFs for each √(variant reads of a clonal mutation), ...
CCF_POINTS_PER_ROOT_READ: Tuned[int] = 10
# ... within this range.
CCF_POINTS_RANGE: Tuned[tuple[int, int]] = (100, 250)
# Overdispersion from errors in copy number is scaled down for CCFs below this. ‡
FULL_OVERDISPERSION_CCF: Tuned[float] = 0.6
# Mutations below this CCF have binomial read counts, whatever the overdispersion.
MIN_OVERDISPERSED_CCF: Tuned[float] = 0.002
# The early ancestors of a subclone's founder also left cells outside the subclone. About w/q0 of
# the founder's mutations are shared with each of these fractions of the other cells.
RELATIVES_FRACTIONS: Tuned[Numbers] = (0.1, 0.4)
# Fewer are shared if the founder arose before about this λ0·t.
RELATIVES_ONSET_SCALE: Tuned[int] = 4
# Branches are simulated down to the threshold's CCF divided by this, ...
BRANCH_RESOLUTION: Tuned[int] = 6
# ... but not below this CCF. Smaller branches contribute their expected mutations.
MIN_BRANCH_CCF: Tuned[float] = 0.004

# ---- The estimator (estimator.py, fit.py)

# The apparent CCF of the clonal peak may lie in this range. A large subclone pulls the first
# estimate of the purity down, so the range reaches further up.
CLONAL_CCF_RANGE: Tuned[Pair] = (0.85, 1.25)
# A subclone must lie a read error above the threshold. That lower limit is held within this range.
MIN_SUBCLONE_CCF_RANGE: Tuned[Pair] = (0.05, 0.8)
# A larger subclone could not be told from the clonal peak.
MAX_SUBCLONE_CCF: Tuned[float] = 0.9
# The highest CCF at which a subclone is first sought, and at which the discriminant is trained.
MAX_CANDIDATE_CCF: Tuned[float] = 0.85
# With subclones, w/q0 must keep at least this fraction of its value in the neutral fit.
MIN_TAIL_FRACTION: Tuned[float] = 0.1
# The variance of a bin of the tail is (1 + this·w/q0) times that of a Poisson count. †
TAIL_DISPERSION: Tuned[float] = 0.3
# The relative error that the model is allowed in any bin, so that many mutations do not turn a
# small flaw into a subclone. †
MODEL_ERROR: Tuned[float] = 0.04
# The EM iterations that give the starting values for least squares.
STARTING_EM_STEPS: Tuned[int] = 5
# The number of CCFs at which a new subclone is tried.
CANDIDATE_CCFS: Tuned[int] = 36
# They are divided into so many ranges, and the best CCF of each range is a starting point.
CANDIDATE_RANGES: Tuned[int] = 3
# Further starting points split a subclone of this CCF off the clonal peak, ... †
SPLIT_CCF: Tuned[float] = 0.8
# ... with each of these fractions of the peak's mutations. †
SPLIT_FRACTIONS: Tuned[Numbers] = (0.3, 0.7)
# The Levenberg–Marquardt iterations for each starting point.
TRIAL_STEPS: Tuned[int] = 5
# The most iterations for the best starting point.
MAX_STEPS: Tuned[int] = 20
# The iterations stop once the residual sum of squares changes by less than this.
RSS_TOLERANCE: Tuned[float] = 0.02
# The damping of the first iteration.
INITIAL_DAMPING: Conventional[float] = 1e-3
# After a successful step the damping is divided by this.
DAMPING_DECREASE: Tuned[int] = 4
# After a failed step it is multiplied by the first number, and the second is added.
DAMPING_INCREASE: Tuned[Pair] = (8, 0.05)

# ---- The test for subclones (bootstrap.py, discriminant.py, model_selection.py)

# The most subclones that are fitted.
MAX_SUBCLONES: Conventional[int] = 2
# The number of bootstrap replicates. With 399, p-values are multiples of 1/400, as 0.05 is.
REPLICATES: Conventional[int] = 399
# In a large cohort, a test may go on in batches of this many replicates.
FURTHER_REPLICATES: Conventional[int] = 400
# Such a test stops once this many replicates are as extreme as the data (Besag and Clifford, 1991).
ENOUGH_EXCEEDANCES: Conventional[int] = 10
# The number of tumors that are simulated at once. It bounds the memory, and orders random numbers.
BATCH_SIZE: Tuned[int] = 200
# This is added to the residual variance in the F statistic, because few bins estimate that
# variance poorly. It is about twice the usual residual variance. †
RESIDUAL_VARIANCE_OFFSET: Tuned[float] = 0.4
# The discriminant is trained on this many neutral tumors, ...
TRAINING_NEUTRAL_TUMORS: Tuned[int] = 400
# ... and on subclones at so many CCFs, ...
TRAINING_CCFS: Tuned[int] = 15
# ... with so many tumors for each.
TRAINING_TUMORS_PER_CCF: Tuned[int] = 40
# Two CCFs, and the onsets λ0·t of the training subclones there. Such subclones are barely
# detectable. A small subclone stands on a higher tail, and so needs more mutations.
TRAINING_ONSET_BY_CCF: Tuned[tuple[Pair, Pair]] = ((0.25, 0.55), (6, 3.5))
# This is added to the variance of every residual, so that the discriminant does not rely on bins
# that vary less in the simulations than in real data.
DISCRIMINANT_RIDGE: Tuned[float] = 0.1
# The dispersion is the weighted mean of its estimate and of 1. This is the estimate's weight.
DISPERSION_WEIGHT: Tuned[float] = 0.33
# Two CCFs of the fitted subclone, and the factors that there put F times the read error on the
# scale of the score. F decides the test in few neutral tumors. †
F_WEIGHT_BY_CCF: Tuned[tuple[Pair, Pair]] = ((0.6, 0.7), (1.25, 2.25))
# The factor on the cube of that product, which takes over only far beyond the 5% level.
F_CUBED_WEIGHT: Tuned[float] = 0.25

# Without read counts, the clonal peak's shape is unknown, and a subclone above this CCF is often
# part of that peak.
UNCERTAIN_CCF_WITHOUT_READS: Tuned[float] = 0.65
# The p-value of such a subclone is multiplied by this.
P_VALUE_FACTOR_NEAR_CLONAL_PEAK: Tuned[int] = 10
# The p-value of any other subclone is multiplied by this, since uneven depths widen the tail too.
P_VALUE_FACTOR_WITHOUT_READS: Tuned[int] = 2

# ---- A subclone's spread over the genome (genome_spread.py, fit.py)

# The significance level for calling any chromosome an outlier.
CHROMOSOME_SIGNIFICANCE: Tuned[float] = 0.001
# An outlier must also have this many times more, or fewer, of a peak's mutations.
MIN_CHROMOSOME_ENRICHMENT: Tuned[float] = 1.5
# The fit is repeated without the outliers at most this often.
MAX_REFITS: Tuned[int] = 2
# If the outliers hold more of the mutations than this, a subclone in the rest is not believed.
MAX_OUTLYING_FRACTION: Tuned[float] = 1 / 3

# ---- Intervals by approximate Bayesian computation (uncertainty.py)

# The number of parameter vectors that are drawn from the prior.
ABC_PROPOSALS: Tuned[int] = 600
# The number that are accepted: those whose simulated summaries are nearest to the data's.
ABC_ACCEPTED: Tuned[int] = 240
# Each summary is scaled by this quantile of its absolute difference from the data's.
ABC_SCALE_QUANTILE: Tuned[float] = 0.75
# The ridge penalty of the regression adjustment.
ABC_RIDGE: Tuned[float] = 1
# Amounts are raised to at least this before their logarithm is taken.
ABC_MIN_AMOUNT: Tuned[float] = 0.1
# The prior is uniform around the estimate. For ln(w/q0), these are its shift and its half-width.
PRIOR_LOG_W_OVER_Q0: Tuned[Pair] = (0.2, 1.1)
# The half-width for the log of the number of clonal mutations.
PRIOR_LOG_CLONAL: Tuned[float] = 0.3
# The half-width for the log of the number of a subclone's mutations.
PRIOR_LOG_MUTATIONS: Tuned[float] = 1
# The half-width for a subclone's CCF: the first number, plus the second in read errors.
PRIOR_SUBCLONE_CCF: Tuned[Pair] = (0.06, 1.2)
# The half-width for the apparent CCF of the clonal peak, in read errors.
PRIOR_CLONAL_CCF: Tuned[float] = 0.8
# The half-width for the noise level.
PRIOR_NOISE_LEVEL: Tuned[float] = 1.5
# A true subclone may have a CCF in this range, which is wider than the estimator searches.
TRUE_CCF_RANGE: Tuned[Pair] = (0.02, 0.97)
# The latest λ0·t at which a subclone can arise: e^25 is about the size of the largest tumors.
MAX_ONSET: Tuned[int] = 25
# The ABC intervals, of fits with a subclone, are widened by this factor to reach 95% coverage.
# ABC does not refit the threshold or the strata's weights, and so understates the error. †
INTERVAL_INFLATION: Tuned[float] = 1.3

# ---- What is reported (result.py, power.py, histogram.py)

# The tumor's size in cells, for the growth advantage, unless it is given. It is about 1 cm³.
ASSUMED_N: Conventional[int] = 10**9
# Each clone keeps at least this fraction of the cells outside its own subclones.
MIN_EXCLUSIVE_FRACTION: Tuned[float] = 0.01
# A larger growth advantage is reported as having no limit.
MAX_ADVANTAGE: Tuned[float] = 1e3
# The CCFs for which a detection limit is reported.
POWER_CCFS: Tuned[Numbers] = (0.2, 0.4, 0.6, 0.8)
# The number of subclones that are simulated for each, with onsets from 1 to `MAX_ONSET`.
POWER_REPLICATES: Tuned[int] = 60
# The 90th percentile of the normal distribution, for a power of 90%.
POWER_Z_SCORE: Derived[float] = 1.28
# The number of neutral tumors behind the band in the plot.
BAND_REPLICATES: Tuned[int] = 200
# From this depth on, the plot's bins are 0.005 wide in VAF, and not 0.01.
FINE_PLOT_DEPTH: Tuned[int] = 250
# The number of bins in which each mutation's probabilities of the components are looked up.
ASSIGNMENT_BINS: Conventional[int] = 100

# ---- When there is no fit, or a warning (preconditions.py, warnings.py)

# The tail and the clonal peak each need this many mutations to be fitted.
MIN_COMPONENT_MUTATIONS: Tuned[int] = 20
# If the threshold lies at a higher CCF than this, no tail can be seen.
MAX_THRESHOLD_CCF: Tuned[float] = 0.7
# An estimated depth is not believed if it is lower than this, ... ‡
MIN_CREDIBLE_DEPTH: Tuned[int] = 35
# ... or if the calls at this quantile of VAF ... ‡
RARE_CALL_QUANTILE: Tuned[float] = 0.05
# ... would have had fewer variant reads than this, ... ‡
MIN_CREDIBLE_READS: Tuned[float] = 1.5
# ... or if the ends of its interval differ by more than this factor. ‡
MAX_DEPTH_INTERVAL_RATIO: Tuned[int] = 3
# There is no estimate if the ends of the interval for w/q0 differ by more than this factor.
MAX_W_OVER_Q0_INTERVAL_RATIO: Tuned[int] = 100
# More background noise than this fraction of the mutations gets a warning.
MAX_BACKGROUND_FRACTION: Tuned[float] = 0.1
# The clonal peak is taken to end at this quantile of its fitted mutations.
CLONAL_PEAK_END: Tuned[float] = 0.99
# Without copy numbers, more mutations beyond it than this fraction of the peak get a warning.
MAX_FRACTION_ABOVE_PEAK: Tuned[float] = 0.05
# Without copy numbers, a subclone this close to a CCF of 1/2 may be a doubled genome.
GENOME_DOUBLING_TOLERANCE: Tuned[float] = 0.06
# By custom, a 1/f regression with a lower R² than this is taken as a sign of selection.
CUSTOMARY_R_SQUARED: Conventional[float] = 0.98
# Peaks or missed calls are named as the cause of the regression's error from this fraction of its
# mutations on.
REGRESSION_CONTAMINATION: Tuned[float] = 0.15
# A given purity gets a warning if its log ratio to the data's own purity reaches this.
PURITY_MISMATCH: Tuned[float] = 0.12
