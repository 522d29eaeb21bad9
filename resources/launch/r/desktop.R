# R's ways to open and to choose a file, which need a console or would end with the app.
use_desktop <- function() {
  offer_package()
  if (!open_channel()) return()
  if (setting("BRIDGE") == "1") options(shinydesk.call = package_call)
  options(browser = browse, pager = show_files)
  replace_function("file.choose", choose_file, "base")
  # These exist on Windows alone, and an app that was written there may run in a Linux container.
  lacking <- c(
    if (!replace_function("shell.exec", open_for_user, "base")) list(shell.exec = open_for_user),
    if (!replace_function("choose.files", choose_files, "utils")) list(choose.files = choose_files),
    if (!replace_function("choose.dir", choose_folder, "utils")) list(choose.dir = choose_folder)
  )
  for (name in names(lacking)) assign(name, lacking[[name]], envir = as.environment("Autoloads"))
  allow_sign_in()
}

# The part of the shinydesk package that each app carries. It matches this shell, so it beats a copy
# that the user has installed. Its library goes last, as R installs into the first.
offer_package <- function() {
  carried <- file.path(own_folder, "carried")
  if (setting("BRIDGE") == "0") {
    setHook(packageEvent("shinydesk", "onLoad"), function(...) {
      message("shinydesk's functions act as in a browser. Set desktop.bridge to true in shinydesk.yml.")
    })
  }
  if (!dir.exists(carried)) return()
  others <- setdiff(.libPaths(), carried)
  if (any(dir.exists(file.path(others, "shinydesk")))) loadNamespace("shinydesk", lib.loc = carried)
  .libPaths(c(.libPaths(), carried))
}

package_call <- function(name, args) {
  if (name == "open") open_for_user(args$target) else call_shell(name, args)
}

# In the package and wherever it is attached. FALSE if it has no such function.
replace_function <- function(name, value, package) {
  is_there <- function(envir) is.function(get0(name, envir, inherits = FALSE))
  attached <- intersect(paste0("package:", package), search())
  places <- Filter(is_there, c(asNamespace(package), lapply(attached, as.environment)))
  for (place in places) rebind(name, value, place)
  length(places) > 0
}

open_for_user <- function(file) {
  found <- local_file(file)
  invisible(if (is.null(found)) {
    call_shell("openAddress", list(address = file))
  } else {
    is_sent <- nzchar(setting("CONFINED")) && !dir.exists(found)
    call_shell("openDocument", list(path = found), attachment = if (is_sent) found)
  })
}

# R's own browseURL() never fails, and an error would end the session.
browse <- function(url) {
  tryCatch(open_for_user(url), error = function(error) warning(conditionMessage(error), call. = FALSE))
}

# The file that a path or a file: address names, if there is one.
local_file <- function(target) {
  if (grepl("^file:", target, ignore.case = TRUE)) {
    bare <- sub("^/([A-Za-z]:)", "\\1", sub("^file:(//(localhost)?)?", "", target, ignore.case = TRUE))
    target <- c(bare, tryCatch(utils::URLdecode(bare), condition = function(condition) NULL))
  } else if (grepl("^[A-Za-z][A-Za-z0-9+.-]+://", target)) {
    return(NULL)
  }
  found <- target[file.exists(target)]
  if (length(found)) normalizePath(found[1])
}

# What file.show() calls. It shows any file as text.
show_files <- function(files, header, title, delete.file) {
  for (file in files) {
    copy <- file.path(tempfile(), sub("([.]txt)?$", ".txt", basename(file)))
    dir.create(dirname(copy))
    browse(if (file.copy(file, copy)) copy else file)
  }
  if (delete.file) unlink(files)
}

choose_file <- function(new = FALSE) {
  chosen <- call_shell(if (isTRUE(new)) "saveFile" else "openFile")
  if (is.null(chosen)) stop(gettext("file choice cancelled", domain = "R"), domain = NA)
  chosen
}

# `filters` has a row for each type: its name, and patterns such as "*.csv;*.txt".
choose_files <- function(default = "", caption = NULL, multi = TRUE, filters = NULL, index = NULL) {
  rows <- matrix(as.character(filters), ncol = 2)
  # A dialog starts with its first filter.
  shown <- unique(c(if (is.null(index)) nrow(rows) else index, seq_len(nrow(rows))))
  types <- lapply(intersect(shown, seq_len(nrow(rows))), function(row) {
    list(name = rows[row, 1], extensions = strsplit(rows[row, 2], "; *")[[1]])
  })
  options <- list(title = caption, defaultPath = start_at(default), multiple = multi, filters = types)
  as.character(call_shell("openFile", options))
}

choose_folder <- function(default = "", caption = NULL) {
  chosen <- call_shell("openFolder", list(title = caption, defaultPath = start_at(default)))
  if (is.null(chosen)) NA_character_ else chosen
}

start_at <- function(default) {
  if (grepl("*", default, fixed = TRUE)) default <- dirname(default)
  if (nzchar(default)) normalizePath(default, mustWork = FALSE)
}
