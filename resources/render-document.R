# Renders a prerendered R Markdown document for an export. The page gets its own copy of each script
# and style sheet, as the user's packages may be of other versions, with other files.
local({
  libraries <- strsplit(Sys.getenv("SHINYDESK_R_LIBS"), .Platform$path.sep, fixed = TRUE)[[1]]
  .libPaths(c(libraries, .libPaths()))
  library(shiny)
  page <- rmarkdown::render(Sys.getenv("SHINYDESK_ENTRY"), envir = new.env(parent = globalenv()), quiet = TRUE)

  own_copy <- function(dependency) {
    if (is.null(dependency$src$file)) return(dependency)
    copy <- htmltools::copyDependencyToDir(dependency, paste0(tools::file_path_sans_ext(page), "_files"))
    copy$package <- NULL
    copy$src <- list(href = htmltools::makeDependencyRelative(copy, dirname(page))$src$file)
    copy
  }
  lines <- readLines(page, encoding = "UTF-8", warn = FALSE)
  at <- match("<script type=\"application/shiny-prerendered\" data-context=\"dependencies\">", lines) + 1
  if (is.na(at)) stop("rmarkdown has written the page in an unknown way.")
  lines[at] <- jsonlite::serializeJSON(lapply(jsonlite::unserializeJSON(lines[at]), own_copy))
  writeLines(lines, page, useBytes = TRUE)
})
