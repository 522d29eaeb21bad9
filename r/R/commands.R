# One function a command.

run_app <- function(appdir = ".", runtime_strategy = NULL, app = NULL, watch = FALSE, entry = NULL,
                    all = FALSE, verbose = TRUE) {
  flags <- list(strategy = runtime_strategy, app = app, watch = watch, entry = entry, all = all)
  run_command("run", list(appdir = appdir), flags, verbose)
}

check <- function(appdir = ".", entry = NULL, all = FALSE, verbose = TRUE) {
  run_command("check", list(appdir = appdir), list(entry = entry, all = all), verbose)
}

verify <- function(appdir = ".", runtime_strategy = NULL, app = NULL, screenshot = NULL, entry = NULL,
                   all = FALSE, verbose = TRUE) {
  flags <- list(
    strategy = runtime_strategy, app = app, screenshot = optional_path(screenshot, "screenshot"),
    entry = entry, all = all
  )
  run_command("verify", list(appdir = appdir), flags, verbose)
}

export <- function(appdir, destdir, app_name = NULL, app_type = NULL, runtime_strategy = NULL,
                   sign = NULL, platform = NULL, arch = NULL, icon = NULL, overwrite = TRUE,
                   build = TRUE, run_after = FALSE, open_after = FALSE, verbose = TRUE,
                   target = NULL, electron_dist = NULL, entry = NULL, all = FALSE, update_key = NULL) {
  flags <- list(
    name = app_name, type = app_type, strategy = runtime_strategy,
    sign = sign, `no-sign` = isFALSE(sign), platform = platform, arch = arch,
    icon = optional_path(icon, "icon"), `no-overwrite` = !overwrite,
    target = if (build) target else "dir",
    `electron-dist` = optional_path(electron_dist, "electron_dist"), entry = entry, all = all,
    `update-key` = unlist(lapply(update_key, as_path, "update_key"))
  )
  result <- run_command("export", list(appdir = appdir, destdir = destdir), flags, verbose)
  if (open_after) open_folder(normalizePath(destdir))
  if (run_after) run_app(appdir, runtime_strategy, entry = entry, all = all, verbose = verbose)
  invisible(result)
}

init <- function(appdir = ".", workflow = FALSE, messages = NULL, verbose = TRUE) {
  run_command("init", list(appdir = appdir), list(workflow = workflow, messages = messages), verbose)
}

keygen <- function(file, verbose = TRUE) run_command("keygen", list(file = file), verbose = verbose)

doctor <- function(verbose = TRUE) run_command("doctor", verbose = verbose)

example_app <- function(name = c("r", "python", "suite"), destdir = NULL) {
  source <- carried("examples", match.arg(name))
  if (is.null(destdir)) destdir <- file.path(tempfile("shinydesk-"), basename(source))
  if (file.exists(as_path(destdir, "destdir"))) {
    fail(destdir, " already exists, and is left as it is. Give a new folder.")
  }
  is_copied <- dir.create(destdir, showWarnings = FALSE, recursive = TRUE) &&
    all(file.copy(list.files(source, full.names = TRUE), destdir, recursive = TRUE, copy.mode = FALSE))
  if (!is_copied) fail(destdir, " cannot be written. Give a folder that you may write to.")
  normalizePath(destdir, winslash = "/")
}

# browseURL() would give the folder to a web browser.
open_folder <- function(folder) {
  opener <- switch(Sys.info()[["sysname"]], Windows = "explorer", Darwin = "open", "xdg-open")
  system2(opener, shQuote(folder), stdout = FALSE, stderr = FALSE, wait = FALSE)
}
