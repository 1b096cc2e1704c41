# Makes an R function a model of heliobench.
#
#   source(Sys.getenv("HELIOBENCH_R"))
#   serve(function(x, y, params) lm(y ~ ., data = x))

# Makes each fit that heliobench asks for, in this one process.
#
# fit(x, y, params) returns a model, and predict(model, x) returns one number for each row of x. x is a data frame of
# the inputs, whose names are made valid by make.names. Its attributes "station" and "date" tell the rows.
# The seed is set before each fit.
serve <- function(fit, predict = function(model, x) stats::predict(model, x)) {
  read_rows <- function(path) {
    text <- c(station = "character", date = "character")
    table <- read.csv(path, colClasses = text, na.strings = character(), encoding = "UTF-8")
    x <- table[setdiff(names(table), c("station", "date", "radiation"))]
    list(x = structure(x, station = table$station, date = table$date), y = table[["radiation"]])
  }

  # settings.json holds no more than texts, numbers, truth values, lists and objects, so it needs no package.
  read_settings <- function(path) {
    text <- paste(readLines(path, warn = FALSE, encoding = "UTF-8"), collapse = "")
    tokens <- regmatches(text, gregexpr('"(\\\\.|[^"\\\\])*"|[][{}]|[^][{}:," ]+', text, perl = TRUE))[[1]]
    at <- 0
    read_value <- function() {
      token <- tokens[at <<- at + 1]
      if (startsWith(token, '"')) return(str2lang(token))
      if (token %in% c("true", "false")) return(token == "true")
      if (!token %in% c("[", "{")) return(as.numeric(token))
      items <- list()
      while (!tokens[at + 1] %in% c("]", "}")) {
        key <- if (token == "{") read_value() else length(items) + 1
        items[[key]] <- read_value()
      }
      at <<- at + 1
      items
    }
    read_value()
  }

  versions <- function() {
    packages <- setdiff(.packages(), c("base", getOption("defaultPackages")))
    numbers <- vapply(packages, function(name) format(packageVersion(name)), "")
    paste(c("R", packages), c(format(getRversion()), numbers), collapse = ", ")
  }

  quoted <- function(text) paste0('"', gsub('"', '""', text, fixed = TRUE), '"')
  paths <- tail(commandArgs(trailingOnly = TRUE), 4)
  if (length(paths) < 4) stop("Name this program in an experiment file, as in command: [Rscript, model.R]")
  requests <- file("stdin", "r")
  on.exit(close(requests))
  while (length(paths) == 4) {
    train <- read_rows(paths[1])
    x <- read_rows(paths[2])$x
    settings <- read_settings(paths[4])
    set.seed(settings$seed)
    estimated <- as.numeric(predict(fit(train$x, train$y, settings$params), x))
    if (length(estimated) != nrow(x)) stop("predict returned ", length(estimated), " numbers for ", nrow(x), " rows")
    lines <- sprintf("%s,%s,%.17g", quoted(attr(x, "station")), attr(x, "date"), estimated)
    writeLines(c("station,date,estimated", lines), paths[3], useBytes = TRUE)
    writeLines(versions(), file.path(dirname(paths[3]), "versions.txt"))
    if (Sys.getenv("HELIOBENCH_READY") == "") break
    cat(Sys.getenv("HELIOBENCH_READY"), "\n")
    flush(stdout())
    paths <- readLines(requests, 4, encoding = "UTF-8")
  }
}
