# Writes compare.json, the values from R that tests/stats/test_differences.py expects.
# Needs PropCIs and jsonlite. From the project's root:
#   Rscript tests/reference/make_compare.R

suppressPackageStartupMessages({
  library(PropCIs)
  library(jsonlite)
})

set.seed(5)

# Counts are: both, first only, second only, neither.
paired_row <- function(counts, confidence) {
  list(
    counts = counts,
    confidence = confidence,
    # scoreci.mp gives its second count minus its first.
    tango = as.vector(scoreci.mp(counts[3], counts[2], sum(counts), confidence)$conf.int),
    mcnemar = mcnemar.test(matrix(counts, 2), correct = FALSE)$p.value,
    exact = binom.test(counts[2], counts[2] + counts[3])$p.value
  )
}

# Counts are: events and others in the first group, then in the second.
unpaired_row <- function(counts) {
  table <- matrix(counts, 2)
  list(
    counts = counts,
    pearson = suppressWarnings(chisq.test(table, correct = FALSE))$p.value,
    fisher = fisher.test(table, conf.int = FALSE)$p.value
  )
}

tables <- c(
  list(c(4, 9, 3, 16), c(1, 7, 0, 3), c(0, 12, 1, 0), c(5, 0, 5, 40), c(3, 4, 4, 3)),
  list(c(50000, 49500, 49700, 50100), c(3, 100000, 12, 90000)),
  lapply(rep(c(8, 40, 400), 6), function(most) sample(most, 4, replace = TRUE))
)
levels <- rep_len(c(0.95, 0.8, 0.99), length(tables))

write_json(
  list(paired = Map(paired_row, tables, levels), unpaired = lapply(tables, unpaired_row)),
  "tests/reference/compare.json",
  auto_unbox = TRUE, digits = I(12)
)
