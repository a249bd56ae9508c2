# Times R for model_fit.py: read the CSV, fit, cross-validate, and judge the held-out predictions.
# Arguments: the CSV, a file with each row's fold, and the rounds. Prints the best round's seconds
# of CPU, and then the first coefficient and the cross-validated AUC and calibration slope.

suppressPackageStartupMessages(library(pROC))

arguments <- commandArgs(trailingOnly = TRUE)
folds <- scan(arguments[2], quiet = TRUE)

work <- function() {
  rows <- read.csv(arguments[1], colClasses = "numeric")
  fit <- glm(truth ~ ., binomial, rows)
  held_out <- numeric(nrow(rows))
  for (fold in unique(folds)) {
    training <- glm(truth ~ ., binomial, rows[folds != fold, ], start = coef(fit))
    held_out[folds == fold] <- predict(training, rows[folds == fold, ])
  }
  areas <- sapply(split(seq_along(folds), folds), function(at) {
    ci.auc(roc(rows$truth[at], held_out[at], levels = c(0, 1), direction = "<"))[2]
  })
  c(coef(fit)[2], mean(areas), coef(glm(rows$truth ~ held_out, binomial))[2])
}

seconds <- Inf
for (round in seq_len(as.integer(arguments[3]))) {
  used <- system.time(found <- work())
  seconds <- min(seconds, used[["user.self"]] + used[["sys.self"]])
}
cat(sprintf("%.12g", c(seconds, found)))
