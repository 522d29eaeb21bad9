# R idles while the window loads the page, so it then loads what the first outputs needed last time.
# R reads each object of a package from disk on its first use, and reading one runs none of its code.
first_needs <- new.env()

work_meanwhile <- function(app) {
  if (is.null(cache_file("needs-1")) || !is.function(app$call) || !is.function(app$onWSOpen)) return(app)
  answer <- app$call
  app$call <- function(request) {
    if (is.null(first_needs$key)) {
      first_needs$key <- list(setting("PACKAGES_VERSION"), digest_of_code())
      later::later(load_first_needs)
    }
    answer(request)
  }
  on_open <- app$onWSOpen
  app$onWSOpen <- function(socket) {
    # Shiny computes the first outputs right after the page's first message, and before this callback.
    if (!is.null(first_needs$before)) socket$onMessage(function(...) later::later(note_first_needs))
    on_open(socket)
  }
  app
}

digest_of_code <- function() {
  unname(tools::md5sum(list.files(c(".", "R"), "[.](r|rmd|qmd)$", full.names = TRUE, ignore.case = TRUE)))
}

load_first_needs <- function() {
  kept <- read_kept(cache_file("needs-1"))
  if (!is.list(kept) || !identical(kept$key, first_needs$key)) {
    first_needs$before <- loaded_objects()
    return()
  }
  without_trace({
    for (package in names(kept$objects)) load_objects(package, kept$objects[[package]])
    # Opens the device and its fonts.
    if (kept$has_plot) unlink(shiny::plotPNG(function() graphics::text(0, 0, "0"), width = 20, height = 20))
  })
}

note_first_needs <- function() {
  before <- first_needs$before
  if (is.null(before)) return()
  first_needs$before <- NULL
  now <- loaded_objects()
  objects <- Map(setdiff, now, before[names(now)])
  has_plot <- any(c("png", "agg_png", "CairoPNG") %in% unlist(objects))
  needs <- list(key = first_needs$key, objects = Filter(length, objects), has_plot = has_plot)
  keep(needs, cache_file("needs-1"))
}

loaded_objects <- function() {
  sapply(setdiff(loadedNamespaces(), "base"), simplify = FALSE, function(package) {
    is_lazy <- rlang::env_binding_are_lazy(asNamespace(package))
    names(is_lazy)[!is_lazy]
  })
}

# Of those that are still on disk. Another kind of name may run code when it is read.
load_objects <- function(package, names, until = function() FALSE) {
  namespace <- asNamespace(package)
  is_lazy <- rlang::env_binding_are_lazy(namespace)
  for (name in intersect(names, names(is_lazy)[is_lazy])) if (!until()) namespace[[name]]
}

# For a spare interpreter, until the shell leaves word that the user has chosen.
load_all_of_shiny <- function() {
  is_chosen <- function() file.exists(file.path(Sys.getenv("TMPDIR"), ".chosen"))
  without_trace(for (package in c("htmltools", "promises", "httpuv", "jsonlite", "shiny")) {
    load_objects(package, names(asNamespace(package)), until = is_chosen)
  })
}

# The app finds the same random numbers, and meets any fault itself.
without_trace <- function(work) {
  seed <- get0(".Random.seed", globalenv(), inherits = FALSE)
  try(suppressWarnings(work), silent = TRUE)
  if (!is.null(seed)) assign(".Random.seed", seed, globalenv())
}
