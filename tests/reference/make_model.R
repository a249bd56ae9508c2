# Writes model.json: synthetic patients, and the values from glm and pROC that
# tests/calculators/test_model_against_r.py expects. Needs pROC and jsonlite. From the project's
# root:
#   Rscript tests/reference/make_model.R

suppressPackageStartupMessages({
  library(pROC)
  library(jsonlite)
})
set.seed(1)

n <- 160
rows <- data.frame(
  a = round(rnorm(n, 8, 2), 1),
  b = round(rlnorm(n, 6, 1)),
  pain = sample(c("no", "yes"), n, TRUE, c(0.4, 0.6)),
  site = sample(c("x", "y", "z"), n, TRUE, c(0.2, 0.6, 0.2))
)
truth <- with(rows, -6 + 0.5 * a + 0.001 * b + 0.8 * (pain == "yes") + 0.7 * (site == "z"))
rows$truth <- rbinom(n, 1, plogis(truth))
rows$risk <- pmin(pmax(round(plogis(1.5 * truth + rnorm(n, 0.7, 0.5)), 2), 0.01), 0.99)

logistic <- function(formula) {
  glm(formula, binomial, transform(rows, site = relevel(factor(site), "y")), epsilon = 1e-14)
}
limits <- function(fit) unname(cbind(coef(fit), confint.default(fit)))
# Wald limits from the larger of glm's variance and the sandwich variance.
robust <- function(fit) {
  variance <- vcov(fit)[1] * max(1, vcov(fit)[1] * sum(residuals(fit, "response")^2))
  unname(coef(fit)) + qnorm(c(0.5, 0.025, 0.975)) * sqrt(variance)
}
area <- function(score) {
  as.numeric(ci.auc(roc(rows$truth, score, levels = c(0, 1), direction = "<")))[c(2, 1, 3)]
}

fit <- logistic(truth ~ a + b + pain + site)
odds <- qlogis(rows$risk)
knots <- quantile(odds, c(0.1, 0.5, 0.9))
smooth <- logistic(truth ~ splines::ns(qlogis(risk), knots = knots[2], Boundary.knots = knots[-2]))
ends <- predict(smooth, list(risk = plogis(quantile(odds, c(0.01, 0.99)))), se.fit = TRUE)

# Rows are sorted by truth, then b, then a, and these are the folds that seed 1 deals them into.
folds <- as.integer(strsplit(paste0(
  "09854194780739234715031611855063211975368510655922807672207482632167704242749803",
  "64442350405335196918898693516041817868993767302095223745987291196835384542760604"
), "")[[1]])
sorted <- rows[order(rows$truth, rows$b, rows$a), ]
held_out <- numeric(n)
for (fold in unique(folds)) {
  training <- glm(truth ~ a + b, binomial, sorted[folds != fold, ], epsilon = 1e-14)
  held_out[folds == fold] <- predict(training, sorted[folds == fold, ])
}
fold_areas <- sapply(unique(folds), function(fold) {
  auc(sorted$truth[folds == fold], held_out[folds == fold], levels = c(0, 1), direction = "<")
})

write_json(
  list(
    rows = rows,
    given = list(
      auc = area(rows$risk),
      brier = mean((rows$risk - rows$truth)^2),
      calibration_intercept = robust(logistic(truth ~ offset(qlogis(risk)))),
      calibration_slope = limits(logistic(truth ~ qlogis(risk)))[2, ],
      smooth_ends = unname(plogis(ends$fit + outer(ends$se.fit, qnorm(c(0.5, 0.025, 0.975)))))
    ),
    fitted = list(
      coefficients = limits(fit),
      p_values = unname(coef(summary(fit))[-1, 4]),
      auc = area(fitted(fit)),
      brier = mean((fitted(fit) - rows$truth)^2),
      auc_of_a = area(rows$a)
    ),
    cross_validated = list(
      auc = mean(fold_areas),
      fixed_slope = limits(glm(sorted$truth ~ held_out, binomial, epsilon = 1e-14))[2, ]
    )
  ),
  "tests/reference/model.json",
  dataframe = "columns", auto_unbox = TRUE, digits = I(11)
)
