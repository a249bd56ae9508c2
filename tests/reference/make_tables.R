# Writes tables.json, the values from R that tests/stats/test_against_r.py expects.
# Needs epiR, PropCIs and jsonlite. From the project's root:
#   Rscript tests/reference/make_tables.R

suppressPackageStartupMessages({
  library(epiR)
  library(PropCIs)
  library(jsonlite)
})

levels <- c(0.8, 0.95, 0.99)

proportion_row <- function(events, total, confidence) {
  from_epir <- function(method) {
    found <- epi.conf(
      cbind(events, total),
      ctype = "prevalence", method = method, N = Inf, conf.level = confidence
    )
    c(found$lower, found$upper)
  }
  # prop.test shrinks its correction near the null value, so the null is kept far away.
  score <- function(correct) {
    null <- if (events > total / 2) 0.01 else 0.99
    suppressWarnings(
      prop.test(events, total, p = null, conf.level = confidence, correct = correct)
    )$conf.int
  }
  tail <- (1 - confidence) / 2
  limits <- list(
    "wilson" = score(FALSE),
    "wilson-cc" = score(TRUE),
    "clopper-pearson" = binom.test(events, total, conf.level = confidence)$conf.int,
    "jeffreys" = qbeta(c(tail, 1 - tail), events + 0.5, total - events + 0.5),
    "agresti-coull" = from_epir("agresti")
  )
  list(events = events, total = total, confidence = confidence, limits = lapply(limits, as.vector))
}

epir_names <- c(
  sensitivity = "se", specificity = "sp", false_positive_rate = "p.tpdn",
  false_negative_rate = "p.tndp", ppv = "pv.pos", npv = "pv.neg", accuracy = "diag.ac",
  prevalence = "tp", lr_positive = "lr.pos", lr_negative = "lr.neg", dor = "diag.or"
)

epir_row <- function(cells, confidence) {
  detail <- epi.tests(cells, method = "exact", conf.level = confidence)$detail
  pick <- function(name) unlist(detail[detail$statistic == name, -1], use.names = FALSE)
  test <- rep(c(1, 1, 0, 0), cells)
  truth <- rep(c(1, 0, 1, 0), cells)
  counts <- as.table(matrix(cells, 2, byrow = TRUE))
  list(
    cells = cells, confidence = confidence, measures = lapply(epir_names, pick),
    estimates = list(
      youden = pick("youden")[1], mcc = cor(test, truth),
      kappa = epi.kappa(counts, method = "cohen")$kappa$est
    )
  )
}

score_row <- function(cells, confidence) {
  cases <- cells[1] + cells[3]
  controls <- cells[2] + cells[4]
  limits <- function(interval, first, second, level = confidence) {
    as.vector(interval(first, cases, second, controls, level)$conf.int)
  }
  # orscoreci multiplies chi-squared by (N - 1) / N; this level cancels that factor.
  plain_level <- pchisq(qchisq(confidence, 1) * (1 - 1 / sum(cells)), 1)
  list(
    cells = cells, confidence = confidence,
    lr_positive = limits(riskscoreci, cells[1], cells[2]),
    lr_negative = limits(riskscoreci, cells[3], cells[4]),
    dor = limits(orscoreci, cells[1], cells[2], plain_level)
  )
}

set.seed(1)
counts <- list(c(999, 10089), c(1000, 10089), c(9090, 10089), c(12345, 1e6))
for (total in c(2, 7, 20, 150, 4000)) {
  for (events in unique(c(0, 1, sample(total, 2), total - 1, total))) {
    counts <- c(counts, list(c(events, total)))
  }
}
full_tables <- replicate(20, ceiling(exp(runif(4, 0, 7))), simplify = FALSE)
zero_tables <- list(
  c(18, 0, 2, 30), c(25, 10, 0, 40), c(0, 6, 9, 31), c(12, 8, 5, 0), c(20, 0, 0, 35)
)

at_each_level <- function(items, make_row) {
  unlist(lapply(levels, function(level) lapply(items, make_row, level)), recursive = FALSE)
}
sections <- list(
  versions = list(
    R.version.string, paste("epiR", packageVersion("epiR")),
    paste("PropCIs", packageVersion("PropCIs"))
  ),
  proportions = at_each_level(counts, function(x, level) proportion_row(x[1], x[2], level)),
  epir = at_each_level(full_tables, epir_row),
  score = at_each_level(c(full_tables, zero_tables), score_row)
)

# One row a line, so that a change reads well in a diff.
as_lines <- function(name) {
  rows <- vapply(sections[[name]], toJSON, "", auto_unbox = TRUE, digits = I(12), na = "string")
  sprintf('"%s": [\n%s\n]', name, paste(rows, collapse = ",\n"))
}
body <- paste(vapply(names(sections), as_lines, ""), collapse = ",\n")
writeLines(c("{", body, "}"), "tests/reference/tables.json")
