# Writes meta.json: seeded synthetic sets of studies, and lme4's fits to them.
# Needs lme4 and jsonlite. From the project's root:
#   Rscript tests/reference/make_meta.R

suppressPackageStartupMessages({
  library(lme4)
  library(jsonlite)
})
set.seed(2718)

# The default optimiser can stop short at a correlation of ±1, with far too small an error.
control <- glmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-9))

simulate <- function(k, size) {
  means <- c(runif(1, 0.5, 2.5), runif(1, 1, 3))
  sds <- runif(2, 0.1, 1.1)
  rho <- runif(1, -0.8, 0.3)
  z <- rnorm(k)
  cases <- round(size * runif(k, 0.4, 1.6))
  controls <- round(3 * size * runif(k, 0.4, 1.6))
  tp <- rbinom(k, cases, plogis(means[1] + sds[1] * z))
  tn <- rbinom(k, controls, plogis(means[2] + sds[2] * (rho * z + sqrt(1 - rho^2) * rnorm(k))))
  cbind(tp, controls - tn, cases - tp, tn)
}

# NULL where lme4 warns that it has not converged. A fit on the boundary is kept.
quietly <- function(fit) tryCatch(suppressMessages(fit), warning = function(w) NULL)

bivariate <- function(counts) quietly({
  k <- nrow(counts)
  long <- data.frame(
    study = rep(seq_len(k), 2), se = rep(1:0, each = k), sp = rep(0:1, each = k),
    right = c(counts[, 1], counts[, 4]), wrong = c(counts[, 3], counts[, 2])
  )
  fit <- glmer(
    cbind(right, wrong) ~ 0 + se + sp + (0 + se + sp | study),
    long, binomial, control = control
  )
  list(
    mean = unname(fixef(fit)), se = unname(sqrt(diag(as.matrix(vcov(fit))))),
    factor = unname(getME(fit, "theta"))
  )
})

# With one random effect lme4 does have adaptive quadrature.
sensitivity_alone <- function(counts) quietly({
  study <- seq_len(nrow(counts))
  fit <- glmer(counts[, c(1, 3)] ~ (1 | study), family = binomial, nAGQ = 25, control = control)
  unname(c(fixef(fit), sqrt(vcov(fit)[1, 1]), getME(fit, "theta")))
})

designs <- expand.grid(k = c(5, 8, 15, 30), size = c(15, 50, 200), repeats = 1:8)
sets <- Map(function(k, size) {
  counts <- simulate(k, size)
  list(
    size = size, counts = unname(counts),
    glmer = bivariate(counts), alone = sensitivity_alone(counts)
  )
}, designs$k, designs$size)

lines <- vapply(sets, toJSON, "", auto_unbox = TRUE, digits = 6, null = "null")
version <- packageDescription("lme4")$Version
text <- sprintf('{"lme4":"%s","sets":[\n%s\n]}', version, paste(lines, collapse = ",\n"))
writeLines(text, "tests/reference/meta.json")
