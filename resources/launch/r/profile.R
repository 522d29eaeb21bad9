# Runs the .Rprofile of the working folder. It was written for its author's computer, so a line
# that fails here must not keep R from starting.
read_profile <- function() {
  if (!file.exists(".Rprofile")) return(invisible())
  report <- function(condition) message("Passed over in .Rprofile: ", conditionMessage(condition))
  for (line in tryCatch(parse(".Rprofile", keep.source = FALSE), error = report)) {
    tryCatch(eval(without_activation(line), globalenv()), error = report)
  }
}

# The app's packages are in place. renv and packrat would hide them, and go online for their own.
without_activation <- function(code) {
  if (!is.call(code)) return(code)
  activates <- "^(base::)?source\\(.*(renv.{1,4}activate|packrat.{1,4}init)[.]R|^renv::(activate|load)\\("
  if (grepl(activates, paste(deparse(code), collapse = ""))) return(quote(invisible()))
  for (at in which(vapply(as.list(code), is.call, NA))) code[[at]] <- without_activation(code[[at]])
  code
}
