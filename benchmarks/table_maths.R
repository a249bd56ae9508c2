# Times epiR for table_maths.py, and prints the seconds of CPU that one call takes.
# Arguments: the interval method, the rounds, the calls in a round, then TP FP FN TN.

suppressPackageStartupMessages(library(epiR))

arguments <- commandArgs(trailingOnly = TRUE)
numbers <- as.numeric(arguments[-1])
calls <- numbers[2]
cells <- numbers[3:6]

one_round <- function() {
  used <- system.time(for (i in seq_len(calls)) epi.tests(cells, method = arguments[1]))
  used[["user.self"]] + used[["sys.self"]]
}
cat(min(replicate(numbers[1], one_round())) / calls)
