# Seeded studies with several rows for a patient, and R's values for them.
# agree_clusters.py asks for many, and tests/reference/make_clusters.R stores a few.

suppressPackageStartupMessages({
  library(survey)
  library(PropCIs)
  library(jsonlite)
})

design_of <- function(rows) svydesign(~patient, weights = rep(1, nrow(rows)), data = rows)
count_patients <- function(rows) length(unique(rows$patient))
t_over_z <- function(k, level) (qt((1 + level) / 2, k - 1) / qnorm((1 + level) / 2))^2
clip <- function(x) pmin(pmax(x, -1), 1)

# The estimate and limits of the share of events among some rows.
share <- function(rows, events, among, level) {
  rows <- data.frame(patient = rows$patient, y = events + 0)[among, ]
  p <- mean(rows$y)
  size <- k <- count_patients(rows)
  if (p > 0 && p < 1) {
    variance <- vcov(svymean(~y, design_of(rows)))[1]
    size <- min(p * (1 - p) / variance / t_over_z(k, level), nrow(rows))
  }
  # Away from the null value, prop.test's limits are Wilson's.
  found <- suppressWarnings(prop.test(p * size, size, conf.level = level, correct = FALSE))
  c(p, min(found$conf.int[1], p), max(found$conf.int[2], p))
}

# The covariance of totals over patients, of each column of `values`.
robust <- function(rows, values) vcov(svytotal(as.matrix(values), design_of(rows)))

correlation <- function(rows, events, among, other_events, other) {
  residual <- function(y, at) (y - mean(y[at])) * at
  v <- robust(rows, cbind(residual(events, among), residual(other_events, other)))
  if (v[1, 1] * v[2, 2] > 1e-20) v[1, 2] / sqrt(v[1, 1] * v[2, 2]) else 0
}

# MOVER for a + b, from two estimates with limits. Only a widening correlation counts.
mover <- function(a, b, r) {
  reach <- function(at) {
    d <- abs(c(a[at] - a[1], b[at] - b[1]))
    sqrt(sum(d^2) + 2 * max(r, 0) * prod(d))
  }
  a[1] + b[1] + c(0, -reach(2), reach(3))
}
minus <- function(a) -a[c(1, 3, 2)]

mover_ratio <- function(a, b, r) {
  limit <- function(at) exp(uniroot(
    function(x) mover(a, minus(exp(x) * b), -r)[at], c(-20, 20), tol = 1e-13
  )$root)
  c(a[1] / b[1], limit(2), limit(3))
}

slopes <- function(f, x) sapply(seq_along(x), function(i) {
  step <- 1e-5 * (seq_along(x) == i)
  (f(x + step) - f(x - step)) / 2e-5
})

# `cell` numbers each row's cell, and `influence` has an entry for each cell.
inflation <- function(rows, cell, influence, fewest, level) {
  centred <- influence - mean(influence[cell])
  extra <- max(centred^2)
  above <- robust(rows, centred[cell])[1] + extra * nrow(rows) / count_patients(rows)
  max(above / (sum(centred[cell]^2) + extra) * t_over_z(fewest, level), 1)
}

adjusted_wald <- function(rows, cell, cells, f, added, fewest, level) {
  counts <- tabulate(cell, cells)
  at <- function(x) f(x) + c(-1, 1) * qnorm((1 + level) / 2) * sqrt(sum(x * slopes(f, x)^2))
  effect <- inflation(rows, cell, slopes(f, counts + added), fewest, level)
  c(f(counts), clip(range(f(counts), at(counts + added), at(counts / effect + added))))
}

measures <- function(rows, level) {
  case <- rows$case
  positive <- rows$first
  all <- rep(TRUE, nrow(rows))
  se <- share(rows, positive, case, level)
  sp <- share(rows, !positive, !case, level)
  r <- correlation(rows, positive, case, !positive, !case)
  jaccard <- share(rows, case & positive, case | positive, level)
  fewest <- min(count_patients(rows[case, ]), count_patients(rows[!case, ]))
  summary <- function(f) adjusted_wald(
    rows, 1 + positive + 2 * case, 4, function(x) f(matrix(x / sum(x), 2)),
    qnorm((1 + level) / 2)^2 / 4, fewest, level
  )
  chance <- function(p) sum(rowSums(p) * colSums(p))
  youden <- clip(mover(se, sp, r) - 1)
  found <- list(
    sensitivity = se, specificity = sp,
    false_negative_rate = 1 + minus(se), false_positive_rate = 1 + minus(sp),
    ppv = share(rows, case, positive, level), npv = share(rows, !case, !positive, level),
    accuracy = share(rows, case == positive, all, level), prevalence = share(rows, case, all, level),
    youden = youden, balanced_accuracy = (1 + youden) / 2, f1 = 2 * jaccard / (1 + jaccard),
    mcc = summary(function(p) det(p) / sqrt(prod(rowSums(p), colSums(p)))),
    kappa = summary(function(p) (sum(diag(p)) - chance(p)) / (1 - chance(p)))
  )
  if (all(table(case, positive) > 0)) {
    found$lr_positive <- mover_ratio(se, 1 + minus(sp), -r)
    found$lr_negative <- mover_ratio(1 + minus(se), sp, -r)
    found$dor <- exp(mover(qlogis(se), qlogis(sp), r))
  }
  found
}

# Obuchowski (1998): two variances and a covariance, each about the pooled proportion.
# Where the denominators differ, the variance is at least Kosinski's (2013).
obuchowski <- function(rows, y1, in1, y2, in2) {
  pooled <- mean(c(y1[in1], y2[in2]))
  sums <- rowsum(cbind((y1 - pooled) * in1 / sum(in1), (y2 - pooled) * in2 / sum(in2)), rows$patient)
  k <- count_patients(rows[in1 | in2, ])
  v <- k / (k - 1) * crossprod(sums)
  variance <- v[1, 1] + v[2, 2] - 2 * v[1, 2]
  if (any(in1 != in2)) {
    shared <- sum(((y1 - pooled)^2)[in1 & in2]) / (sum(in1) + sum(in2))
    variance <- max(variance, (pooled * (1 - pooled) - 2 * shared) * (1 / sum(in1) + 1 / sum(in2)))
  }
  gap <- mean(y1[in1]) - mean(y2[in2])
  if (abs(gap) < 1e-14) 1 else pchisq(gap^2 / variance, 1, lower.tail = FALSE)
}

paired <- function(rows, level) {
  rows <- rows[rows$case, ]
  cell <- 1 + rows$first + 2 * rows$second
  counts <- tabulate(cell, 4) / inflation(rows, cell, c(0, 1, -1, 0), count_patients(rows), level)
  c(
    mean(rows$first - rows$second), scoreci.mp(counts[3], counts[2], sum(counts), level)$conf.int,
    obuchowski(rows, rows$first, rows$case, rows$second, rows$case)
  )
}

predictive <- function(rows, level) {
  rows <- rows[rows$first | rows$second, ]
  # First only, second only and both, among controls and then among cases.
  cell <- rows$first + 2 * rows$second + 3 * rows$case
  gap <- function(x) sum(x[c(4, 6)]) / sum(x[c(1, 3, 4, 6)]) - sum(x[5:6]) / sum(x[c(2, 3, 5, 6)])
  fewest <- min(count_patients(rows[rows$first, ]), count_patients(rows[rows$second, ]))
  c(
    adjusted_wald(rows, cell, 6, gap, 0.5, fewest, level),
    obuchowski(rows, rows$case, rows$first, rows$case, rows$second)
  )
}

two_groups <- function(rows, level) {
  y <- rows$first
  one <- rows$group == 0
  r <- correlation(rows, y, one, y, !one)
  limits <- mover(share(rows, y, one, level), minus(share(rows, y, !one, level)), -r)
  c(clip(limits), obuchowski(rows, y, one, y, !one))
}

# The mean eigenvalue of Rao and Scott's design effects, for each group against the first.
rao_scott <- function(rows) {
  y <- rows$first
  member <- model.matrix(~ factor(group) - 1, rows)
  sizes <- colSums(member)
  contrasts <- cbind(-1, diag(length(sizes) - 1))
  scores <- (y - mean(y)) * member %*% diag(1 / sizes) %*% t(contrasts)
  k <- count_patients(rows)
  clustered <- k / (k - 1) * crossprod(rowsum(scores, rows$patient))
  independent <- mean(y) * (1 - mean(y)) * contrasts %*% diag(1 / sizes) %*% t(contrasts)
  plain <- suppressWarnings(chisq.test(y, rows$group, correct = FALSE))
  statistic <- plain$statistic / max(mean(diag(solve(independent, clustered))), 1)
  list(
    pearson = unname(c(plain$statistic, plain$parameter, plain$p.value)),
    rao_scott = unname(c(
      statistic, plain$parameter, pchisq(statistic, plain$parameter, lower.tail = FALSE)
    ))
  )
}

draw <- function(patients, most_rows, groups, by_patient) {
  patient <- rep(3 * seq_len(patients), sample(most_rows, patients, replace = TRUE))
  n <- length(patient)
  of_patient <- function(values) values[patient / 3]
  case <- rnorm(n) + of_patient(rnorm(patients)) < -0.3
  hardness <- of_patient(rnorm(patients, sd = runif(1, 0, 2))) * ifelse(case, 1, sample(c(-1, 1), 1))
  result <- function() (hardness + rnorm(n) < runif(1, 0.5, 2.5)) == case
  group <- sample(groups, n, replace = TRUE) - 1
  data.frame(
    patient, case, first = result(), second = result(),
    group = if (by_patient) of_patient(group) else group
  )
}

# Every denominator has two patients, and the two tests' positives overlap without being the same.
is_usable <- function(rows) with(rows, {
  sides <- list(case, !case, first, !first, second, group == 0, group != 0)
  all(sapply(sides, function(at) count_patients(rows[at, ]) > 1)) &&
    any(first & second) && any(first != second)
})

studies <- function(count, most_patients) {
  set.seed(11)
  lapply(seq_len(count), function(i) {
    repeat {
      rows <- draw(sample(6:most_patients, 1), sample(6, 1), sample(c(2, 3, 6, 20), 1), i %% 2)
      if (is_usable(rows)) break
    }
    level <- c(0.95, 0.8, 0.99)[1 + i %% 3]
    p_values <- round(runif(sample(2:12, 1))^3, 3)
    c(
      list(
        rows = as.list(rows + 0), confidence = level, measures = measures(rows, level),
        paired = paired(rows, level), predictive = predictive(rows, level),
        two_groups = two_groups(rows, level), p_values = p_values, holm = p.adjust(p_values, "holm")
      ),
      rao_scott(rows)
    )
  })
}

# svychisq takes its design effects about each group's own share, so it agrees only in large
# samples with no true difference.
large_studies <- function(count) {
  set.seed(12)
  lapply(seq_len(count), function(i) {
    rows <- draw(2000, 5, 2 + i %% 5, TRUE)
    found <- svychisq(~ first + group, design_of(rows), statistic = "Chisq")
    list(rows = as.list(rows + 0), p_value = unname(found$p.value))
  })
}

if (sys.nframe() == 0) {
  paths <- commandArgs(trailingOnly = TRUE)
  asked <- read_json(paths[1])
  answer <- list(studies = studies(asked$studies, asked$patients), large = large_studies(asked$large))
  write_json(answer, paths[2], auto_unbox = TRUE, digits = I(16), na = "string")
}
