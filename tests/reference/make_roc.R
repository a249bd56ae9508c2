# Writes roc.json: synthetic scores, and the values from pROC that
# tests/stats/test_roc_against_r.py expects. Needs pROC and jsonlite. From the project's root:
#   Rscript tests/reference/make_roc.R

suppressPackageStartupMessages({
  library(pROC)
  library(jsonlite)
})
set.seed(1)

curve_of <- function(truth, score) roc(truth, score, levels = c(0, 1), direction = "<")

partial <- function(curve, focus, minimum) {
  area <- function(correct) {
    suppressWarnings(as.numeric(auc(
      curve,
      partial.auc = c(1, minimum), partial.auc.focus = focus, partial.auc.correct = correct
    )))
  }
  list(focus = focus, minimum = minimum, raw = area(FALSE), mcclish = area(TRUE))
}

best <- function(curve, ...) {
  found <- coords(curve, "best", ret = c("tp", "fp"), ...)
  unname(as.matrix(found))
}

study <- function(name, cases, controls, shift, decimals, confidence) {
  truth <- rep(c(1, 0), c(cases, controls))
  signal <- rnorm(length(truth), shift * truth)
  scores <- round(cbind(signal, signal + rnorm(length(truth))), decimals)
  first <- curve_of(truth, scores[, 1])
  second <- curve_of(truth, scores[, 2])
  paired <- roc.test(first, second, method = "delong", paired = TRUE, conf.level = confidence)
  odd <- seq_along(truth) %% 2 == 1
  # pROC warns that halves with the same outcomes look paired.
  unpaired <- suppressWarnings(roc.test(
    curve_of(truth[odd], scores[odd, 1]), curve_of(truth[!odd], scores[!odd, 1]),
    method = "delong", paired = FALSE
  ))
  list(
    name = name, cases = cases, confidence = confidence,
    first = scores[, 1], second = scores[, 2],
    auc = as.numeric(ci.auc(first, conf.level = confidence, method = "delong")),
    variance = var(first, method = "delong"),
    partial = list(
      partial(first, "specificity", 0.8), partial(first, "specificity", 0.93),
      partial(first, "sensitivity", 0.9), partial(first, "sensitivity", 0.35)
    ),
    youden = best(first),
    cost_3_at_30_percent = best(first, best.weights = c(3, 0.3)),
    paired_limits = as.numeric(paired$conf.int), paired_p = paired$p.value,
    odd_against_even_p = unpaired$p.value
  )
}

studies <- list(
  study("continuous", 40, 60, 1.2, 3, 0.95),
  study("many ties", 35, 80, 1.5, 0, 0.99),
  study("small", 12, 15, 1.1, 1, 0.9),
  study("few cases", 9, 120, 1, 1, 0.95),
  study("worse than chance", 30, 30, -0.6, 1, 0.8)
)

# One study a line, so that a change reads well in a diff.
rows <- vapply(studies, toJSON, "", auto_unbox = TRUE, digits = I(12), na = "null")
writeLines(c("[", paste(rows, collapse = ",\n"), "]"), "tests/reference/roc.json")
