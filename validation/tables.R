# R's values for the proportions and 2×2 tables that agree_tables.py sends.

suppressPackageStartupMessages({
  library(epiR)
  library(PropCIs)
  library(jsonlite)
})
paths <- commandArgs(trailingOnly = TRUE)
question <- lapply(read_json(paths[1], simplifyVector = TRUE), function(rows) rows + 0)

x <- question$proportions[, 1]
n <- question$proportions[, 2]
level <- question$proportions[, 3]
tail <- (1 - level) / 2

# prop.test shrinks its correction near the null value, so the null is kept far away.
score <- function(correct) t(mapply(function(x, n, level) suppressWarnings(
  prop.test(x, n, p = if (x > n / 2) 0.01 else 0.99, conf.level = level, correct = correct)
)$conf.int, x, n, level))

from_epir <- function(method) {
  found <- matrix(NA_real_, length(x), 2)
  for (each in unique(level)) {
    rows <- level == each
    limits <- epi.conf(
      cbind(x, n)[rows, ], ctype = "prevalence", method = method, N = Inf, conf.level = each
    )
    found[rows, ] <- cbind(limits$lower, limits$upper)
  }
  found
}

# No package here has the mid-p interval, so its definition is solved by bisection.
solve_rising <- function(rising) {
  low <- rep(-50, length(x))
  high <- -low
  for (step in 1:50) {
    middle <- (low + high) / 2
    under <- rising(plogis(middle)) < 0
    low[under] <- middle[under]
    high[!under] <- middle[!under]
  }
  plogis(middle)
}

proportions <- list(
  "wilson" = score(FALSE),
  "wilson-cc" = score(TRUE),
  "clopper-pearson" = cbind(qbeta(tail, x, n - x + 1), qbeta(tail, x + 1, n - x, lower.tail = FALSE)),
  "mid-p" = cbind(
    solve_rising(function(p) pbinom(x, n, p, lower.tail = FALSE) + dbinom(x, n, p) / 2 - tail),
    solve_rising(function(p) tail - pbinom(x - 1, n, p) - dbinom(x, n, p) / 2)
  ),
  "jeffreys" = cbind(
    qbeta(tail, x + 0.5, n - x + 0.5), qbeta(tail, x + 0.5, n - x + 0.5, lower.tail = FALSE)
  ),
  "agresti-coull" = from_epir("agresti"),
  "wald" = x / n + outer(qnorm(1 - tail) * sqrt(x * (n - x) / n^3), c(-1, 1))
)

epir_names <- c(
  sensitivity = "se", specificity = "sp", false_positive_rate = "p.tpdn",
  false_negative_rate = "p.tndp", ppv = "pv.pos", npv = "pv.neg", accuracy = "diag.ac",
  prevalence = "tp", lr_positive = "lr.pos", lr_negative = "lr.neg", dor = "diag.or"
)

epir_row <- function(row) {
  detail <- epi.tests(row[1:4], method = "exact", conf.level = row[5])$detail
  values <- unname(as.matrix(detail[-1]))
  lapply(epir_names, function(name) values[detail$statistic == name, ])
}

koopman_row <- function(row) {
  limits <- function(first, second) {
    as.vector(riskscoreci(first, row[1] + row[3], second, row[2] + row[4], row[5])$conf.int)
  }
  c(limits(row[1], row[2]), limits(row[3], row[4]))
}

write_json(
  list(
    proportions = proportions,
    epir = apply(question$epir, 1, epir_row),
    koopman = t(apply(question$koopman, 1, koopman_row))
  ),
  paths[2], digits = I(16), na = "string"
)
