install_shinydesk <- function(ask = interactive(), index = NULL, verbose = TRUE) {
  node <- find_node()
  if (ask && !is_installed()) {
    lacking <- c(if (is.null(node)) "Node (60 MB)", "its npm packages (up to 70 MB)")
    question <- paste0(
      "shinydesk needs to download ", paste(lacking, collapse = " and "), " into ", cache_folder(), ". Go on?"
    )
    if (!isTRUE(utils::askYesNo(question))) return(invisible(FALSE))
  }
  if (is.null(node)) node <- install_node(index, verbose)
  # The launcher installs, or repairs, the command line before it runs any command.
  call_launcher(node, "--version", verbose)
  if (verbose) message("shinydesk is ready.")
  invisible(TRUE)
}

is_installed <- function() {
  dir.exists(file.path(cache_folder(), "command-line", release_facts()[["Id"]])) && !is.null(find_node())
}

# The command line's id, and the version, the index and the checksums of Node's wheels.
release_facts <- function() read.dcf(carried("command-line", "release.dcf"))[1, ]

# As cacheFolder() in src/system/folders.ts, so that `shinydesk cache` covers what R fetches.
cache_folder <- function() {
  stated <- first_set("SHINYDESK_CACHE")
  if (!is.null(stated)) return(stated)
  switch(Sys.info()[["sysname"]],
    Windows = file.path(Sys.getenv("LOCALAPPDATA"), "shinydesk", "Cache"),
    Darwin = path.expand("~/Library/Caches/shinydesk"),
    file.path(c(first_set("XDG_CACHE_HOME"), path.expand("~/.cache"))[1], "shinydesk")
  )
}

# The value of the first of these environment variables that has one, or NULL.
first_set <- function(...) Find(nzchar, Sys.getenv(c(...), names = FALSE))
