# Times pROC for roc_maths.py. Prints the best round's seconds of CPU, then two limits.
# Arguments: "auc" or "bootstrap", the rounds, the number of cases, the resamples, and a file
# of doubles that holds the cases' scores and then the controls'.

suppressPackageStartupMessages(library(pROC))

arguments <- commandArgs(trailingOnly = TRUE)
numbers <- as.integer(arguments[2:4])
scores <- readBin(arguments[5], "double", file.size(arguments[5]) / 8)
cases <- head(scores, numbers[2])
controls <- tail(scores, -numbers[2])
set.seed(1)

work <- function() {
  curve <- roc(cases = cases, controls = controls, direction = "<")
  if (arguments[1] == "auc") {
    return(ci.auc(curve, method = "delong"))
  }
  ci.coords(
    curve, "best",
    ret = c("threshold", "sensitivity", "specificity"),
    best.policy = "random", boot.n = numbers[3], progress = "none"
  )$threshold
}

seconds <- Inf
for (round in seq_len(numbers[1])) {
  used <- system.time(found <- work())
  seconds <- min(seconds, used[["user.self"]] + used[["sys.self"]])
}
cat(sprintf("%.12g", c(seconds, found[1], found[3])))
