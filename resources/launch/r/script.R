# Shiny takes a file's last value as its app. These functions run the scripts for which that fails
# though they work in a console: their app is behind if (interactive()), or other lines follow it.

# parse() would stumble over the byte-order mark that Windows editors write.
read_code <- function(file) {
  lines <- readLines(file, warn = FALSE)
  if (length(lines)) lines[1] <- sub("^\\xef\\xbb\\xbf", "", lines[1], perl = TRUE, useBytes = TRUE)
  Encoding(lines) <- "UTF-8"
  parse(text = lines, srcfile = file, keep.source = FALSE, encoding = "UTF-8")
}

hides_its_app <- function(code) {
  if (!length(code)) return(FALSE)
  last <- code[[length(code)]]
  ends_in_server <- is_call_of(last, c("<-", "=")) && identical(last[[2]], quote(server))
  waits_for_a_person(last) ||
    (!starts_app(last) && (ends_in_server || any(vapply(code, is_app_statement, NA))))
}

starts_app <- function(statement) {
  any(c("shinyApp", "shinyAppDir", "shinyAppFile", "runApp", "startApp") %in% all.names(statement))
}

is_call_of <- function(statement, names) is.call(statement) && any(all.names(statement[[1]]) %in% names)

is_app_statement <- function(statement) {
  starts_app(statement) && !(is_call_of(statement, c("<-", "=")) && is_call_of(statement[[3]], "function"))
}

waits_for_a_person <- function(statement) {
  is_call_of(statement, "if") && length(statement) == 3 &&
    !identical(in_console(statement[[2]]), statement[[2]]) &&
    !any(grepl("!interactive()", deparse(statement[[2]]), fixed = TRUE))
}

# A condition with the answers that it would get in a console.
in_console <- function(condition) {
  if (is_call_of(condition, c("interactive", "is_interactive"))) return(TRUE)
  if (is_call_of(condition, "sys.nframe")) return(0L)
  if (is.call(condition)) as.call(lapply(condition, in_console)) else condition
}

# Gives the first app that a console would have shown, or else the last one that was made.
run_script <- function(code, dir, autoload = getOption("shiny.autoload.r", TRUE)) {
  setwd(dir)
  # As in a console, so that the files that it sources see what it has defined.
  envir <- globalenv()
  if (autoload) shiny::loadSupport(getwd(), renv = envir, globalrenv = NULL)
  app <- NULL
  for (index in seq_along(code)) {
    statement <- code[[index]]
    # Any other such block is for the author, and stays shut.
    is_last_chance <- index == length(code) && is.null(app) && !take_over$has_served
    if (waits_for_a_person(statement) && (starts_app(statement) || is_last_chance)) {
      statement[[2]] <- in_console(statement[[2]])
    }
    result <- withVisible(eval(statement, envir))
    if (!shiny::is.shiny.appobj(result$value)) next
    app <- result$value
    is_shown <- result$visible && !any(vapply(code[-seq_len(index)], is_app_statement, NA))
    if (is_shown) break
  }
  if (!is.null(app) || take_over$has_served) return(app)
  app_defined_in(envir, "The script ended without starting an app.")
}
