# Writes readers.json, the values from R that tests/stats/test_readers.py expects.
# Needs vcd, irr and jsonlite. From the project's root:
#   Rscript tests/reference/make_readers.R

source("validation/readers.R")
write_json(readings(12, 30), "tests/reference/readers.json", auto_unbox = TRUE, digits = I(10))
