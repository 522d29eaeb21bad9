# The steps of a launch, in order.
main <- function() {
  secrets <- take_secrets()
  # These steps run once, so compiling them would cost more than it saves.
  jit_level <- compiler::enableJIT(0)
  load_shiny()
  outlast_sessions()
  use_desktop()
  run_app <- take_over_run_app()
  wait_for_app(meanwhile = load_all_of_shiny)
  write_elsewhere()
  keep_sass_output()
  compiler::enableJIT(jit_level)
  serve(run_app, secrets)
}

load_shiny <- function() {
  # Not through R_LIBS, which a user's .Renviron may replace.
  libraries <- strsplit(setting("R_LIBS"), .Platform$path.sep, fixed = TRUE)[[1]]
  if (length(libraries)) .libPaths(c(libraries, .libPaths()))

  suppressPackageStartupMessages(library(shiny))
  options(shiny.autoreload = FALSE)
  if (is.null(getOption("shiny.maxRequestSize"))) {
    options(shiny.maxRequestSize = as.numeric(setting("MAX_UPLOAD_MB", "2048")) * 1024^2)
  }
}
