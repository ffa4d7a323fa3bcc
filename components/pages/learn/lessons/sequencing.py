"""What sequencing shows of a real tumor."""

from .. import reads, spectra, subclones
from ..lesson import Lesson, Question, Step, ending_with_summary
from ..state import SAMPLED_TUMOR_SIZE

_LOOK_ALIKES = {"p0": 0.99, "N": 10**9, "mutation": "continuous", "n": 100}

READS = Lesson(
    8,
    "Reads",
    "From cells to reads",
    ending_with_summary(
        Step(
            "Two copies in every cell",
            "{Sequencing} cells one by one is costly. In {*bulk sequencing}, a laboratory mixes "
            "the DNA of a whole piece of tissue, and then finds out what fraction of that DNA has "
            "each mutation.\n"
            "Human cells are {*diploid}: each cell has two copies of every chromosome, and a new "
            "mutation is on just one copy. The fraction of the tumor’s cells that carry a "
            "mutation is its cancer cell fraction, or {*CCF}. A mutation in every tumor cell has "
            "a CCF of 1, and is called {*clonal}.\n"
            "Move the slider. Even a clonal mutation is on only half of the DNA copies.",
            reads.cells,
            {"ccf": 0.5},
            ["ccf"],
        ),
        Step(
            "Healthy cells get in",
            "A piece of a tumor also holds healthy cells, such as blood and immune cells, which "
            "lack the tumor’s mutations. The fraction of the cells that are tumor cells is the "
            "{*purity}. The picture starts with a purity of 1 and a {clonal} mutation.",
            reads.cells,
            {},
            ["ccf", "purity"],
            Question(
                "At a purity of 0.6, what fraction of the DNA copies have this mutation?",
                ("0.6", "0.5", "0.3"),
                3,
                "12 of the 20 cells are tumor cells, and each has one mutated copy: 12 of 40 "
                "copies. In general, the fraction is {purity} × {CCF} ÷ 2.",
                {"purity": 0.6},
            ),
        ),
        Step(
            "Reads are a random draw",
            "The sequencing machine picks short pieces of DNA at random from the mixture. The "
            "letters of one piece are a {*read}. The number of reads that cover a mutation’s "
            "position is the {*depth}. The fraction of those reads that show the mutation is its "
            "variant allele frequency, or {*VAF}.\n"
            "On average, {VAF} = {purity} × {CCF} ÷ 2. Press “Sequence again” a few times to see "
            "the VAF vary by chance. Then raise the depth, and try again.",
            reads.sequenced,
            {"purity": 0.8, "ccf": 0.75},
            ["ccf", "purity", "depth", "resequence"],
        ),
        Step(
            "Thousands of mutations at once",
            "{Bulk sequencing} gives a {VAF} for every mutation that it finds. This plot counts "
            "the mutations at each VAF. It is a {spectrum} with VAF in the place of {j}, on "
            "ordinary axes.\n"
            "The peak on the right holds the {clonal} mutations, most of which the tumor’s first "
            "cell already had. They form a peak, and not a thin line, because {reads} are drawn "
            "at random. The slope on the left is the {*neutral tail}: the many rare {passengers} "
            "that arose while the tumor grew.\n"
            "Lower the {purity}. The clonal peak always lies at half the purity.",
            subclones.neutral,
            {},
            ["purity"],
        ),
        learned=[
            "{Bulk sequencing} counts {reads}, not cells. The {depth} is the number of reads at "
            "one position, and the {VAF} is the fraction that show the mutation.",
            "On average, {VAF} = {purity} × {CCF} ÷ 2. So {CCF} = 2 × {VAF} ÷ {purity}.",
            "{Clonal} mutations form a peak at half the purity, and rare {passengers} form the "
            "{neutral tail}.",
        ],
        beside=3,
    ),
)

LIMITS = Lesson(
    6,
    "Limits",
    "Why sequencing can miss cell death",
    ending_with_summary(
        Step(
            "A sample of cells",
            "This tumor has {N} = 100 000 cells and {p₀} = 0.99. Cell death shows as the gap "
            "between the {spectrum} and the {1/j²} law, left of the bend. But a laboratory can "
            "sequence only a sample of the cells. We write {*n} for the number of cells in the "
            "sample, and {j} then counts only sampled cells. The diamond counts the mutations "
            "that are in every sampled cell, most of which are {clonal}.",
            spectra.sampled,
            {"p0": 0.99, "N": SAMPLED_TUMOR_SIZE, "observed": "sample", "n": SAMPLED_TUMOR_SIZE},
            ["n"],
            Question(
                "You sequence just 100 cells, picked at random. What happens to the gap?",
                ("It nearly closes", "It stays as it is", "It widens"),
                1,
                "The bend is among mutations in fewer than about 100 cells. Sampling 1 cell in "
                "1000 misses most of those, and nearly all the rest land at {j} = 1. Only the "
                "first few values of {j} keep a trace of cell death. The dashed line shows the "
                "same sample if the whole tumor followed the {1/j²} law. It curves up at {j} = 1, "
                "because a rare mutation, if caught at all, is usually in just one sampled cell.",
                {"n": 100},
            ),
        ),
        Step(
            "Bulk sequencing",
            "The machine sometimes misreads a letter, so {bulk sequencing} trusts a mutation only "
            "if its {VAF} is above about 0.05. In a tumor of a billion cells, such a mutation is "
            "in over 100 million cells, far to the right of the bend.\n"
            "At {p₀} = 0.99, 100 divisions and 99 deaths gain one cell. In general that takes "
            "1/{q₀} divisions, and each adds {w} mutations. So {w} ÷ {q₀} mutations arise for "
            "each cell gained. This number is the {*effective mutation rate}, {*w/q₀}, and it "
            "alone sets the height of the {neutral tail}.\n"
            "These two tumors both have {w/q₀} = 100: one by much cell death, the other by a high "
            "mutation rate. Move {p₀}; the page adjusts {w} to keep {w/q₀} at 100. The curves "
            "agree wherever mutations can be detected, including the small {clonal} peak (the "
            "{purity} is 0.8).",
            spectra.look_alikes,
            _LOOK_ALIKES | {"observed": "bulk"},
            ["p0"],
        ),
        Step(
            "What data can tell",
            "Here are the same two tumors. Use the switch to study them in three ways.\n"
            "With every cell sequenced, the curves differ clearly on the left, so you can find "
            "both {p₀} and {w}.\n"
            "With a sample of 100 cells, only the {singletons} differ. The height of the rest "
            "gives {w/q₀}. Many singletons can mean little cell death, or a large tumor, whose "
            "cells have had longer to gain their own mutations. So to estimate {p₀}, even "
            "roughly, you need the tumor’s size.\n"
            "With {bulk sequencing}, the height of the {neutral tail} gives {w/q₀}, and nothing "
            "more about cell death.",
            spectra.look_alikes,
            _LOOK_ALIKES | {"observed": "cells"},
            ["observed", "p0"],
            onward={"Analyze your own data": "./data", "See the research paper": "./paper"},
        ),
        learned=[
            "Cell death shows in the rarest mutations, which are the hardest to detect.",
            "A small sample of cells loses most of the bend, and {bulk sequencing} loses all of "
            "it.",
            "Bulk sequencing measures the {effective mutation rate}, {w/q₀}. Tumors with the same "
            "{w/q₀} look alike, whatever their {p₀}.",
        ],
        beside=3,
        then="Next, you will use bulk sequencing to look for {selection}.",
    ),
)

PEAKS = Lesson(
    7,
    "Selection",
    "Is that peak selection?",
    ending_with_summary(
        Step(
            "A subclone makes a peak",
            "Suppose that one tumor cell gains a {driver}. Its descendants multiply faster than "
            "the other cells, and form a {*subclone}. Every cell of the subclone inherits all the "
            "{passengers} that its first cell had, so hundreds of mutations have the same {CCF}.\n"
            "Those mutations form an extra peak between the {neutral tail} and the {clonal} peak. "
            "The {purity} here is 1, so the extra peak lies at a {VAF} of half the subclone’s "
            "CCF. Move the slider to change the size of the subclone.",
            subclones.expected,
            {"subclone": 0.5},
            ["subclone"],
        ),
        Step(
            "So does chance",
            "The last plot was an average, but a patient has just one tumor. We simulated 20 "
            "{neutral} tumors, with no {driver} at all. The gray bars show one of them. A "
            "computer has matched the bars as well as it can with a {neutral tail}, a {clonal} "
            "peak and an extra peak.",
            subclones.by_chance,
            {},
            ["tumor"],
            Question(
                "This tumor is neutral. Where does its extra peak come from?",
                (
                    "Errors in the reads",
                    "A chance event early in its family tree",
                    "A higher mutation rate",
                ),
                2,
                "Early on, one {lineage} went through many divisions in a row, and each time one "
                "daughter’s descendants all died out. The mutations of that whole chain of "
                "divisions are now in the same cells, so they have the same {VAF}. That was tumor "
                "1, with the clearest peak. The plot now shows tumor 10, which is more typical. "
                "Move the slider to compare them.",
                {"tumor": 10},
            ),
        ),
        Step(
            "Telling them apart",
            "To judge an extra peak, a computer gives the tumor a score. The score is high if the "
            "bars look more like those of tumors with a subclone than like those of tumors "
            "without one. The computer also scores many simulated {neutral} tumors, which the "
            "second plot shows.\n"
            "The fraction of neutral tumors that score at least as high as your tumor is the "
            "{*p-value} (which has nothing to do with {p₀}). A p-value below 0.05 counts as "
            "evidence of a {subclone}, because chance often makes a peak, but rarely one with so "
            "high a score.\n"
            "Try a subclone with only 40 mutations. The test misses it, so finding no subclone "
            "does not prove that a tumor is neutral.",
            subclones.tested,
            {"founder": "300"},
            ["founder"],
            onward={"Test your own data": "./data"},
        ),
        learned=[
            "A {subclone} makes an extra peak, at a {VAF} of {purity} × {CCF} ÷ 2.",
            "{Neutral} tumors also have extra peaks, by chance.",
            "A peak is evidence of {selection} only if its {p-value} is below 0.05: fewer than 5% "
            "of neutral tumors score as high.",
            "A higher p-value does not prove that the tumor is neutral.",
        ],
        beside=3,
        then="You have finished the short path. The three lessons that follow are optional.",
    ),
)
