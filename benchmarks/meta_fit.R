# Times glmer for meta_fit.py. Prints the seconds of CPU for one fit, then the two pooled logits.
# Arguments: the rounds, then TP FP FN TN of each study in turn.

suppressPackageStartupMessages(library(lme4))

numbers <- as.numeric(commandArgs(trailingOnly = TRUE))
counts <- matrix(numbers[-1], ncol = 4, byrow = TRUE)
k <- nrow(counts)
long <- data.frame(
  study = rep(seq_len(k), 2), se = rep(1:0, each = k), sp = rep(0:1, each = k),
  right = c(counts[, 1], counts[, 4]), wrong = c(counts[, 3], counts[, 2])
)

fit <- function() glmer(cbind(right, wrong) ~ 0 + se + sp + (0 + se + sp | study), long, binomial)
one_round <- function() {
  used <- system.time(fit())
  used[["user.self"]] + used[["sys.self"]]
}
cat(min(replicate(numbers[1], one_round())), fixef(fit()))
