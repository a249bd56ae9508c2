# R's values for the patient data that agree_patients.py sends.

suppressPackageStartupMessages({
  library(pROC)
  library(jsonlite)
})
paths <- commandArgs(trailingOnly = TRUE)
question <- read_json(paths[1], simplifyVector = TRUE, simplifyDataFrame = FALSE)

curve_of <- function(truth, score) roc(truth, score, levels = c(0, 1), direction = "<")

markers <- function(study) with(study, suppressWarnings({
  one <- curve_of(truth, first)
  area <- as.numeric(one$auc)
  margin <- qnorm((1 + level) / 2) * sqrt(var(one)) / (area * (1 - area))
  paired <- roc.test(one, curve_of(truth, second), paired = TRUE, conf.level = level)
  halves <- lapply(split(data.frame(truth, first), seq_along(truth) %% 2), function(half) {
    curve_of(half$truth, half$first)
  })
  partial <- function(focus, correct) as.numeric(
    auc(one, partial.auc = c(1, 0.8), partial.auc.focus = focus, partial.auc.correct = correct)
  )
  best <- function(...) unname(as.matrix(coords(one, "best", ret = c("tp", "fp"), ...)))
  list(
    wald = as.numeric(ci.auc(one, conf.level = level))[c(2, 1, 3)],
    logit = plogis(qlogis(area) + c(0, -margin, margin)),
    paired = c(paired$conf.int, paired$p.value),
    unpaired = roc.test(halves[[1]], halves[[2]], paired = FALSE)$p.value,
    specificity = c(partial("specificity", FALSE), partial("specificity", TRUE)),
    sensitivity = c(partial("sensitivity", FALSE), partial("sensitivity", TRUE)),
    youden = best(), cost = best(best.weights = c(3, 0.3))
  )
}))

# The ranks come from every binomial tail in turn; 0 and n + 1 stand for no limit.
quantiles <- function(study) with(study, {
  n <- length(values)
  tail <- (1 - level) / 2
  lower <- sum(pbinom(seq_len(n) - 1, n, share) <= tail)
  upper <- n + 1 - sum(pbinom(seq_len(n) - 1, n, share, lower.tail = FALSE) <= tail)
  sizes <- seq_len(5000)
  closing <- min(sizes[max(share, 1 - share)^sizes <= tail])
  c(c(NA, sort(values), NA)[c(lower, upper) + 1], closing)
})

# Wald limits from the larger of glm's variance and the sandwich variance.
robust <- function(fit) {
  variance <- vcov(fit)[1] * max(1, vcov(fit)[1] * sum(residuals(fit, "response")^2))
  unname(coef(fit)) + qnorm(c(0.5, 0.025, 0.975)) * sqrt(variance)
}

models <- function(study) with(study, {
  # glm's covariance lags one step behind its estimates, so it is run twice.
  logistic <- function(formula) glm(formula, binomial, start = coef(glm(formula, binomial)))
  limits <- function(fit) unname(cbind(coef(fit), confint.default(fit)))
  x <- t(columns)
  risk <- plogis(odds)
  loss <- (risk - truth)^2
  z <- qnorm(c(0.5, 0.025, 0.975))
  held_out <- numeric(length(truth))
  for (fold in unique(folds)) {
    fit <- glm(truth ~ x, binomial, subset = folds != fold, epsilon = 1e-14)
    held_out[folds == fold] <- cbind(1, x)[folds == fold, , drop = FALSE] %*% coef(fit)
  }
  list(
    coefficients = limits(logistic(truth ~ x)),
    intercept = robust(logistic(truth ~ offset(odds))),
    slope = limits(logistic(truth ~ odds))[2, ],
    brier = plogis(
      qlogis(mean(loss)) + z * sd(loss) / sqrt(length(loss)) / (mean(loss) * (1 - mean(loss)))
    ),
    ratio = sum(truth) / sum(risk),
    benefit = mean((risk >= 0.2) * (truth - (1 - truth) / 4)),
    held_out = held_out
  )
})

# Firth's fit and its profile limits, by maximising the penalised likelihood directly.
separated <- function(study) with(study, {
  design <- cbind(1, finding)
  height <- function(beta) {
    risk <- plogis(as.vector(design %*% beta))
    sum(dbinom(truth, 1, risk, log = TRUE)) + log(det(crossprod(design * sqrt(risk * (1 - risk))))) / 2
  }
  profile <- function(slope) {
    optimize(function(start) height(c(start, slope)), c(-8, 8), maximum = TRUE, tol = 1e-9)$objective
  }
  peak <- optimize(profile, c(-5, 12), maximum = TRUE, tol = 1e-9)
  limit <- function(far) uniroot(
    function(slope) 2 * (peak$objective - profile(slope)) - qchisq(0.95, 1),
    sort(peak$maximum + c(0, far)), tol = 1e-9
  )$root
  c(peak$maximum, limit(-8), limit(8))
})

write_json(
  list(
    markers = lapply(question$markers, markers),
    quantiles = lapply(question$quantiles, quantiles),
    models = lapply(question$models, models),
    separated = lapply(question$separated, separated)
  ),
  paths[2], digits = I(16), na = "string"
)
