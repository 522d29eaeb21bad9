# Starts the command line, which holds all the logic. The other side is src/cli/front/call.ts.

run_command <- function(command, paths = list(), flags = list(), verbose = TRUE) {
  args <- c(command, as_arguments(flags), "--", unlist(Map(as_path, paths, names(paths))))
  if (!is_installed()) {
    if (!interactive()) fail("shinydesk is not set up yet. Call shinydesk::install_shinydesk() once.")
    if (!install_shinydesk()) fail("shinydesk cannot work until install_shinydesk() has run.")
  }
  invisible(call_launcher(find_node(), args, verbose))
}

call_launcher <- function(node, args, verbose) {
  folder <- tempfile("shinydesk-call-", tempdir(check = TRUE))
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  request <- list(args = I(unname(args)), env = this_r(), caller = Sys.getpid())
  json <- jsonlite::toJSON(request, auto_unbox = TRUE, digits = NA)
  writeLines(enc2utf8(json), file.path(folder, "request.json"), useBytes = TRUE)

  log <- file.path(folder, "log")
  launcher <- shQuote(c(carried("command-line", "start.mjs"), "--call", folder))
  relay <- log_relay(log, verbose)
  # An interrupt or an error leaves through here too, and the command then tidies up first.
  stop_command <- function() {
    file.create(file.path(folder, "stop"))
    wait_for_end(folder, relay)
  }
  # R waits by itself, as system2() cannot be interrupted in every console.
  status <- system2(node, launcher, stdout = log, stderr = log, wait = FALSE)
  if (status != 0) fail("Node did not start from ", node, ".")
  on.exit(stop_command(), add = TRUE, after = FALSE)
  wait_for_end(folder, relay)

  written <- file.path(folder, "outcome.json")
  outcome <- if (file.exists(written)) {
    jsonlite::read_json(written, simplifyVector = TRUE, simplifyDataFrame = FALSE)
  }
  if (!is.null(outcome$error)) fail(outcome$error)
  if (!is.null(outcome$result) || isTRUE(outcome$code == 0)) return(outcome$result)
  last_lines <- utils::tail(readLines(log, warn = FALSE, encoding = "UTF-8"), 20)
  fail("shinydesk ", args[1], " ended early.\n", paste(last_lines, collapse = "\n"))
}

wait_for_end <- function(folder, relay) {
  pid <- file.path(folder, "pid")
  repeat {
    # psnice() is base R's one harmless way to ask after a process on every system.
    is_running <- if (file.exists(pid)) {
      !is.na(tools::psnice(as.integer(readLines(pid))))
    } else {
      difftime(Sys.time(), file.mtime(file.path(folder, "request.json")), units = "mins") < 2
    }
    has_ended <- !is_running || file.exists(file.path(folder, "outcome.json"))
    relay()
    if (has_ended) break
    Sys.sleep(0.1)
  }
}

# A function that prints the whole lines which the log has gained since its last call.
log_relay <- function(log, verbose) {
  shown <- 0
  function() {
    size <- file.size(log)
    if (!verbose || !isTRUE(size > shown)) return()
    connection <- file(log, "rb")
    on.exit(close(connection))
    seek(connection, shown)
    bytes <- readBin(connection, "raw", size - shown)
    bytes <- bytes[seq_len(max(0, which(bytes == as.raw(10))))]
    shown <<- shown + length(bytes)
    text <- iconv(rawToChar(bytes[bytes != as.raw(0)]), "UTF-8", "UTF-8", sub = "?")
    if (nzchar(text)) message(text, appendLF = FALSE)
  }
}

# The app gets the R that called, with its libraries, unless the user has named another.
this_r <- function() {
  stated <- Sys.getenv("SHINYDESK_R")
  if (nzchar(stated)) return(list(SHINYDESK_R = stated))
  list(
    SHINYDESK_R = file.path(R.home("bin"), program_name("Rscript")),
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)
  )
}

as_arguments <- function(flags) {
  unlist(Map(function(value, name) {
    if (anyNA(value)) fail("The value for `", name, "` must not be NA.")
    if (isTRUE(value)) return(paste0("--", name))
    if (length(value) > 0 && !isFALSE(value)) paste0("--", name, "=", as_utf8(as.character(value)))
  }, flags, names(flags)))
}

as_path <- function(path, name) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || !nzchar(path)) {
    fail("`", name, "` must be one path, as text.")
  }
  as_utf8(path.expand(path))
}

optional_path <- function(path, name) if (!is.null(path)) as_path(path, name)

# With no locale set, R takes text for ASCII, although the file system's names are UTF-8.
as_utf8 <- function(text) {
  Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  enc2utf8(text)
}

# A file that `npm run release` adds to this package.
carried <- function(...) {
  path <- system.file(..., package = "shinydesk")
  if (!nzchar(path)) fail("This copy has no command line. Install shinydesk from the file of a release.")
  path
}

is_windows <- function() .Platform$OS.type == "windows"

program_name <- function(name) paste0(name, if (is_windows()) ".exe")

fail <- function(...) stop(errorCondition(paste0(...), class = "shinydesk_error"))
