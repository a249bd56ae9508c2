# Times glmer for meta_groups.py. Prints the seconds of CPU for four fits, then the three χ².
# Arguments: the rounds, then the study, group, TP, FP, FN and TN of each row in turn.

suppressPackageStartupMessages(library(lme4))

numbers <- as.numeric(commandArgs(trailingOnly = TRUE))
rows <- matrix(numbers[-1], ncol = 6, byrow = TRUE)
k <- nrow(rows)
long <- data.frame(
  study = rep(rows[, 1], 2), g = factor(rep(rows[, 2], 2)),
  se = rep(1:0, each = k), sp = rep(0:1, each = k),
  right = c(rows[, 3], rows[, 6]), wrong = c(rows[, 5], rows[, 4])
)

fit <- function(means) {
  formula <- paste("cbind(right, wrong) ~ 0 +", means, "+ (0 + se + sp | study)")
  as.numeric(logLik(glmer(as.formula(formula), long, binomial)))
}
four_fits <- function() sapply(c("se:g + sp:g", "se + sp", "se + sp:g", "se:g + sp"), fit)
one_round <- function() {
  used <- system.time(four_fits())
  used[["user.self"]] + used[["sys.self"]]
}
found <- four_fits()
cat(min(replicate(numbers[1], one_round())), 2 * (found[1] - found[-1]))
