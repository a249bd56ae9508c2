# Writes meta_groups.json: seeded synthetic reviews in groups, with lme4's fits and Deeks' test.
# Needs lme4 and jsonlite. From the project's root:
#   Rscript tests/reference/make_meta_groups.R

suppressPackageStartupMessages({
  library(lme4)
  library(jsonlite)
})
set.seed(3141)

# The defaults leave the inner and outer searches too loose for a likelihood ratio.
control <- glmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-9), tolPwrss = 1e-12)

# With the chance `shared`, a study is in every group. Small studies have zero cells.
simulate <- function(k, groups, size, shared) {
  in_all <- runif(k) < shared
  rows <- do.call(rbind, lapply(seq_len(k), function(s) {
    data.frame(study = s, group = if (in_all[s]) seq_len(groups) else (s - 1) %% groups + 1)
  }))
  sds <- runif(2, 0.1, 1)
  rho <- sample(c(-1, -0.6, -0.2, 0.3), 1)
  z <- rnorm(k)
  effects <- cbind(sds[1] * z, sds[2] * (rho * z + sqrt(1 - rho^2) * rnorm(k)))[rows$study, ]
  means <- cbind(rnorm(groups, runif(1, 1, 2.5), 0.4), rnorm(groups, runif(1, 1.5, 3), 0.4))
  chances <- plogis(means[rows$group, ] + effects)
  cases <- round(size * runif(k, 0.4, 1.6))[rows$study]
  controls <- round(3 * size * runif(k, 0.4, 1.6))[rows$study]
  tp <- rbinom(nrow(rows), cases, chances[, 1])
  tn <- rbinom(nrow(rows), controls, chances[, 2])
  cbind(rows, tp, fp = controls - tn, fn = cases - tp, tn)
}

# NULL where lme4 warns that any of the four has not converged. A fit on the boundary is kept.
four_fits <- function(rows) tryCatch(suppressMessages({
  k <- nrow(rows)
  long <- data.frame(
    study = rep(rows$study, 2), g = factor(rep(rows$group, 2)),
    se = rep(1:0, each = k), sp = rep(0:1, each = k),
    right = c(rows$tp, rows$tn), wrong = c(rows$fn, rows$fp)
  )
  model <- function(means) {
    as.formula(paste("cbind(right, wrong) ~ 0 +", means, "+ (0 + se + sp | study)"))
  }
  fit <- function(means) {
    # From its own start alone, glmer can stop at a variance of 0 that is no maximum.
    fits <- lapply(list(NULL, c(0.1, -0.5, 0.1), c(0.1, 0.5, 0.1)), function(start) {
      glmer(model(means), long, binomial, control = control, start = start)
    })
    fits[[which.max(vapply(fits, function(each) as.numeric(logLik(each)), 0))]]
  }
  full <- fit("se:g + sp:g")
  # With so tight a tolerance, glmer's differenced Hessian can be far out, so the errors are
  # taken at the same point with its default.
  again <- glmer(
    model("se:g + sp:g"), long, binomial, control = glmerControl(optimizer = "bobyqa"),
    start = list(theta = getME(full, "theta"), fixef = fixef(full))
  )
  ratio <- function(means) 2 * as.numeric(logLik(full) - logLik(fit(means)))
  list(
    mean = unname(fixef(full)), se = unname(sqrt(diag(as.matrix(vcov(again))))),
    factor = unname(getME(full, "theta")),
    both = ratio("se + sp"), sensitivity = ratio("se + sp:g"), specificity = ratio("se:g + sp")
  )
}), warning = function(w) NULL, error = function(e) NULL)

deeks <- function(rows) {
  cells <- as.matrix(rows[c("tp", "fp", "fn", "tn")])
  size <- 4 * (rows$tp + rows$fn) * (rows$fp + rows$tn) / rowSums(cells)
  cells <- cells + 0.5 * (rowSums(cells == 0) > 0)
  odds <- log(cells[, "tp"] * cells[, "tn"] / (cells[, "fp"] * cells[, "fn"]))
  unname(coef(summary(lm(odds ~ I(1 / sqrt(size)), weights = size)))[2, c(1, 2, 4)])
}

designs <- expand.grid(
  k = c(9, 16, 30), groups = 2:3, size = c(15, 60, 200), shared = c(0, 0, 0.4, 1)
)
sets <- Map(function(k, groups, size, shared) {
  rows <- simulate(k, groups, size, shared)
  list(size = size, rows = unname(as.matrix(rows)), glmer = four_fits(rows), deeks = deeks(rows))
}, designs$k, designs$groups, designs$size, designs$shared)

lines <- vapply(sets, toJSON, "", auto_unbox = TRUE, digits = I(9), null = "null")
version <- packageDescription("lme4")$Version
text <- sprintf('{"lme4":"%s","sets":[\n%s\n]}', version, paste(lines, collapse = ",\n"))
writeLines(text, "tests/reference/meta_groups.json")
