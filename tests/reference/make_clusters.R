# Writes clusters.json, the values from R that the tests of clusters and subgroups expect.
# Needs survey, PropCIs and jsonlite. From the project's root:
#   Rscript tests/reference/make_clusters.R

source("validation/clusters.R")
write_json(studies(12, 30), "tests/reference/clusters.json", auto_unbox = TRUE, digits = I(10))
