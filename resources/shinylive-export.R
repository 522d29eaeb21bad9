# Converts one app with Posit's shinylive package. Paths arrive by environment, never as code.
local({
  say <- function(marker, text) cat("\n", marker, " ", gsub("\\s+", " ", text), "\n", sep = "")
  cat("SHINYDESK_TOOL ", system.file("DESCRIPTION", package = "shinylive"), "\n", sep = "")
  withCallingHandlers(
    shinylive::export(
      Sys.getenv("SHINYDESK_SOURCE"),
      Sys.getenv("SHINYDESK_SITE"),
      subdir = Sys.getenv("SHINYDESK_PAGE")
    ),
    # A package without a WebAssembly build is only a warning, yet the author must hear of it.
    warning = function(warning) say("SHINYDESK_WARNING", conditionMessage(warning))
  )
  invisible()
})
