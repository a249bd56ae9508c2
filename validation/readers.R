# Seeded readings, and R's values for their agreement.
# agree_readers.py asks for many, and tests/reference/make_readers.R stores a few.

suppressPackageStartupMessages({
  library(vcd)
  library(irr)
  library(jsonlite)
})

credit <- function(q, weights) {
  steps <- abs(outer(1:q, 1:q, "-")) / (q - 1)
  switch(weights, none = diag(q), linear = 1 - steps, quadratic = 1 - steps^2)
}

# Gwet's (2008) definitions, with a weight for each subject.
coefficient <- function(counts, w, kind) {
  readings <- rowSums(counts)
  agreed <- (rowSums((counts %*% w) * counts) - readings) / (readings * (readings - 1))
  function(mass) {
    shares <- colSums(mass * counts / readings) / sum(mass)
    chance <- switch(kind,
      share = 0,
      fleiss = sum(w * outer(shares, shares)),
      gwet = sum(w) / (ncol(w) * (ncol(w) - 1)) * sum(shares * (1 - shares))
    )
    c((weighted.mean(agreed, mass) - chance) / (1 - chance), chance)
  }
}

# The variance is the numerical delta method's, from a nudge to each subject's weight.
with_limits <- function(counts, weights, kind, level) {
  n <- nrow(counts)
  f <- coefficient(counts, credit(ncol(counts), weights), kind)
  found <- f(rep(1, n))
  slopes <- sapply(1:n, function(i) (f(1 + 1e-3 * (1:n == i)) - f(1 - 1e-3 * (1:n == i)))[1] / 2e-3)
  room <- 1 - found[2]
  apart <- (1 - found[1]) * room
  variance <- sum(slopes^2) * n / (n - 1) * room^2
  size <- apart * (1 - apart) / variance * (qnorm((1 + level) / 2) / qt((1 + level) / 2, n - 1))^2
  limits <- suppressWarnings(prop.test(apart * size, size, conf.level = level, correct = FALSE))
  c(found[1], pmax(1 - rev(limits$conf.int) / room, if (found[1] < -1) -Inf else -1))
}

gwet_values <- function(counts, weights, level) {
  found <- list(ac1 = with_limits(counts, "none", "gwet", level))
  if (weights != "none") {
    found$ac2 <- with_limits(counts, weights, "gwet", level)
    found$weighted_agreement <- with_limits(counts, weights, "share", level)
  }
  found
}

# A row for each subject and a column for each reader. The first two vary, agree and disagree.
draw <- function(subjects, readers, q) {
  repeat {
    values <- rnorm(subjects) + matrix(rnorm(subjects * readers, sd = runif(1, 0.2, 2)), subjects)
    grades <- matrix(1 + findInterval(values, sort(rnorm(q - 1))), subjects)
    same <- grades[, 1] == grades[, 2]
    if (length(unique(grades[same, 1])) > 1 && !all(same)) return(grades)
  }
}

readings <- function(count, most_subjects) {
  set.seed(13)
  lapply(seq_len(count), function(i) {
    q <- sample(2:7, 1)
    grades <- draw(sample(8:most_subjects, 1), sample(3:6, 1), q)
    weights <- c("none", "linear", "quadratic")[1 + i %% 3]
    level <- sample(c(0.8, 0.95, 0.99), 1)
    counts_of <- function(grades) t(apply(grades, 1, tabulate, q))

    crossed <- table(factor(grades[, 1], 1:q), factor(grades[, 2], 1:q))
    cohen <- Kappa(crossed, if (weights == "quadratic") "Fleiss-Cohen" else "Equal-Spacing")
    at <- if (weights == "none") 1 else 2
    two <- gwet_values(counts_of(grades[, 1:2]), weights, level)
    two$kappa <- unname(c(cohen[[at]][1], confint(cohen, level = level)[at, ]))

    gaps <- grades
    gaps[col(gaps) > 2 & runif(length(gaps)) < 0.3 * (i %% 2)] <- NA
    counts <- counts_of(gaps)
    many <- gwet_values(counts, weights, level)
    many$kappa <- with_limits(counts, weights, "fleiss", level)
    many$percent_agreement <- with_limits(counts, "none", "share", level)
    list(
      weights = weights, confidence = level, table = matrix(crossed, q), two = two, counts = counts,
      many = many, complete = counts_of(grades), fleiss = kappam.fleiss(grades)$value
    )
  })
}

if (sys.nframe() == 0) {
  paths <- commandArgs(trailingOnly = TRUE)
  asked <- read_json(paths[1])
  answer <- readings(asked$studies, asked$subjects)
  write_json(answer, paths[2], auto_unbox = TRUE, digits = I(16), na = "string")
}
