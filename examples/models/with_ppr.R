# Projection pursuit regression, which comes with R.
source(Sys.getenv("HELIOBENCH_R"))

fit <- function(x, y, params) ppr(as.matrix(x), y, nterms = params$terms, sm.method = "spline")

serve(fit, function(model, x) predict(model, as.matrix(x)))
