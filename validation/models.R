# Cross-validation for agree_models.py: glm on the given folds, pROC for each fold's AUC, and the
# intervals from a table of every case against every control.

suppressPackageStartupMessages({
  library(pROC)
  library(jsonlite)
})

cross_validated <- function(study) with(study, {
  x <- do.call(cbind, columns)
  terms <- ncol(x)
  z <- qnorm((1 + level) / 2)
  sides <- c(0, -1, 1)
  odds_from <- function(rows) {
    beta <- coef(glm(truth[rows] ~ x[rows, ], binomial, epsilon = 1e-14))
    round(apply(cbind(1, x), 1, function(person) sum(person * beta)), 9)
  }
  apparent <- odds_from(folds >= 0)
  held_out <- numeric(length(truth))
  for (fold in unique(folds)) held_out[folds == fold] <- odds_from(folds != fold)[folds == fold]

  curve <- function(score, rows = TRUE) {
    roc(truth[rows], score[rows], levels = c(0, 1), direction = "<")
  }
  mean_area <- function(score) {
    mean(sapply(unique(folds), function(fold) auc(curve(score, folds == fold))))
  }
  pairs <- function(values, compare) outer(values[truth == 1], values[truth == 0], compare)
  wins <- function(score) pairs(score, ">") + pairs(score, "==") / 2
  within <- ifelse(pairs(folds, "=="), wins(held_out), NA)
  of_cases <- rowMeans(within, na.rm = TRUE)
  of_controls <- colMeans(within, na.rm = TRUE)
  variance_of <- function(first, second) var(first) / length(first) + var(second) / length(second)

  area <- mean_area(held_out)
  variance <- variance_of(of_cases, of_controls)
  added <- (mean_area(apparent) - area)^2 / terms
  on_logit <- function(v) plogis(qlogis(area) + sides * z * sqrt(v) / (area * (1 - area)))
  clipped <- function(limits, least = 0) pmin(pmax(limits, least), 1)

  k <- length(unique(folds))
  m <- sum(truth) / k
  n <- sum(1 - truth) / k
  excess <- function(true) {
    shared <- ((m + n) / 2 - 1) * ((1 - true) / (2 - true) + true / (1 + true))
    (area - true)^2 - z^2 * true * (1 - true) * (1 + shared) / (m * n * k)
  }
  score <- c(
    area, uniroot(excess, c(0, area), tol = 1e-13)$root, uniroot(excess, c(area, 1), tol = 1e-13)$root
  )

  slope <- coef(summary(glm(truth ~ held_out, binomial, epsilon = 1e-14)))[2, ]
  marker <- wins(x[, 1])
  gain <- area - as.numeric(auc(curve(x[, 1]))) + sides * z *
    sqrt(variance_of(of_cases - rowMeans(marker), of_controls - colMeans(marker)))
  hopeful <- wins(apparent) - marker
  highest <- mean(hopeful) + z * sqrt(variance_of(rowMeans(hopeful), colMeans(hopeful)))

  list(
    area = area,
    fixed = on_logit(variance),
    logit = on_logit(variance + added),
    wald = clipped(area + sides * z * sqrt(variance + added)),
    score = clipped(area + sides * sqrt((score - area)^2 + z^2 * added)),
    slope = slope[[1]] + sides * z * sqrt(slope[[2]]^2 + (1 - slope[[1]])^2 / terms),
    gain = clipped(c(gain[1:2], max(gain[3], highest)), -1)
  )
})

files <- commandArgs(trailingOnly = TRUE)
studies <- fromJSON(files[1], simplifyDataFrame = FALSE, simplifyMatrix = FALSE)
write_json(lapply(studies, cross_validated), files[2], digits = NA)
