# Runs the entry of the settings. `listen` serves an app object until it stops.
run_entry <- function(listen, kind = setting("ENTRY_KIND", "file"), entry = setting("ENTRY", "app.R")) {
  take_over$listen <- listen
  if (nzchar(setting("ENTRY_FOLDER"))) enter_folder(setting("ENTRY_FOLDER"))
  # As runApp() does. Held back, a warning would reach the log only at the end.
  options(warn = max(1, getOption("warn", 1)))
  tryCatch(
    {
      app <- switch(kind,
        package = call_launcher(entry),
        `ui-server` = getwd(),
        script = run_script(read_code(entry), getwd(), autoload = FALSE),
        document = run_document(entry, is_rendered = FALSE),
        `rendered-document` = run_document(entry, is_rendered = TRUE),
        file.path(getwd(), entry)
      )
      if (is.null(app) && !take_over$has_served) stop(entry, " ended without starting an app.", call. = FALSE)
      serve_once(app)
    },
    error = function(condition) {
      # R words the error in the user's language, and the shell has to recognise it.
      if (inherits(condition, "packageNotFoundError")) message("Missing R package: ", condition$package)
      if (!take_over$has_served) stop(condition)
      # An entry that has run its app gives none to Shiny, which complains.
      reason <- conditionMessage(condition)
      is_expected <- grepl("did not return a shiny.appobj", reason, fixed = TRUE)
      if (!is_expected) message("After the app ended: ", reason)
    }
  )
}

# R has read the project's start-up files. The app's own count too, as they do on a server.
enter_folder <- function(folder) {
  setwd(folder)
  if (file.exists(".Renviron")) readRenviron(".Renviron")
  read_profile()
}

call_launcher <- function(entry) {
  parts <- strsplit(entry, "::", fixed = TRUE)[[1]]
  suppressPackageStartupMessages(library(parts[1], character.only = TRUE))
  package <- asNamespace(parts[1])
  launcher <- get0(parts[2], package, inherits = FALSE)
  if (is.null(launcher)) launcher <- getExportedValue(package, parts[2])
  if (identical(class(launcher), "function")) environment(launcher) <- as_interactive(environment(launcher))
  launcher()
}

# For code that starts its app only when a person has called it.
as_interactive <- function(envir) list2env(list(interactive = function() TRUE), parent = envir)

# The file that Shiny starts with, for a folder or a file.
start_file <- function(path) {
  if (dir.exists(path)) {
    names <- list.files(path)
    path <- file.path(path, c(names[match(c("server.r", "app.r"), tolower(names), 0L)], "app.R")[1])
  }
  normalizePath(path, mustWork = FALSE)
}

load_path <- function(path) {
  file <- start_file(path)
  take_over$loading <- c(take_over$loading, file)
  if (!file.exists(file)) return(shiny::shinyAppDir(path))
  if (dir.exists(path) && tolower(basename(file)) == "server.r") return(load_pair(path))
  # A link to a file runs in the folder of the link.
  dir <- if (dir.exists(path)) path else dirname(path)
  code <- code_if_sound(file)
  if (hides_its_app(code)) return(run_script(code, dir))
  # Given the folder, Shiny also reads DESCRIPTION.
  is_plain <- tolower(basename(path)) == "app.r" && start_file(dir) == file
  if (dir.exists(path) || is_plain) shiny::shinyAppDir(dir) else shiny::shinyAppFile(path)
}

# A ui.R or server.R that ends in shinyApp() fails under Shiny. Its author runs one after the other.
load_pair <- function(dir) {
  code_of <- function(name) code_if_sound(list.files(dir, name, full.names = TRUE, ignore.case = TRUE)[1])
  pair <- lapply(c("^ui[.]r$", "^server[.]r$"), code_of)
  ends_in_app <- vapply(pair, function(code) length(code) && is_call_of(code[[length(code)]], "shinyApp"), NA)
  if (!any(ends_in_app) || !all(lengths(pair))) return(shiny::shinyAppDir(dir))
  global <- code_of("^global[.]r$")
  last <- which(ends_in_app)[1]
  app_line <- pair[[last]][length(pair[[last]])]
  pair[ends_in_app] <- lapply(pair[ends_in_app], function(code) code[-length(code)])
  run_script(c(global, pair[[1]], pair[[2]], app_line), dir)
}

# Shiny reports a fault in a file in its own way.
code_if_sound <- function(file) if (!is.na(file)) tryCatch(read_code(file), error = function(condition) NULL)
