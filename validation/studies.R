# R's values for the counts that agree_studies.py sends.

suppressPackageStartupMessages({
  library(epiR)
  library(PropCIs)
  library(jsonlite)
})
paths <- commandArgs(trailingOnly = TRUE)
tables <- read_json(paths[1], simplifyVector = TRUE) + 0

one_table <- function(counts) suppressWarnings({
  table <- matrix(counts, 2)
  sizes <- colSums(table)
  shares <- table[1, ] / sizes
  wilson <- sapply(1:2, function(i) prop.test(table[1, i], sizes[i], correct = FALSE)$conf.int)
  reach <- function(first, second) sqrt(sum((shares - c(wilson[first, 1], wilson[second, 2]))^2))
  list(
    # scoreci.mp gives its second count minus its first.
    tango = as.vector(scoreci.mp(counts[3], counts[2], sum(counts), 0.95)$conf.int),
    mcnemar = mcnemar.test(table, correct = FALSE)$p.value,
    exact = binom.test(counts[2], counts[2] + counts[3])$p.value,
    newcombe = shares[1] - shares[2] + c(0, -reach(1, 2), reach(2, 1)),
    pearson = chisq.test(table, correct = FALSE)$p.value,
    fisher = fisher.test(table, conf.int = FALSE)$p.value,
    prevalence = unlist(
      epi.prev(counts[1] + counts[3], sum(counts), 0.9, 0.95, method = "wilson", units = 1)$tp,
      use.names = FALSE
    )
  )
})

write_json(apply(tables, 1, one_table), paths[2], digits = I(16), na = "string")
