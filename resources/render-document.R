# Renders a prerendered R Markdown document for an export. The page gets its own copy of each script
# and style sheet, as the user's packages may be of other versions, with other files.
local({
  libraries <- strsplit(Sys.getenv("SHINYDESK_R_LIBS"), .Platform$path.sep, fixed = TRUE)[[1]]
  .libPaths(c(libraries, .libPaths()))
  library(shiny)
  source(file.path(Sys.getenv("SHINYDESK_RESOURCES"), "launch", "r", "document.R"), local = TRUE)
  file <- Sys.getenv("SHINYDESK_ENTRY")
  page <- file.path(dirname(file), page_name(file))
  rmarkdown::render(file, output_file = page, envir = new.env(parent = globalenv()), quiet = TRUE)
  files <- sub("[.]html$", "_files", page)

  own_copy <- function(dependency) {
    if (is.null(dependency$src$file)) return(dependency)
    copy <- htmltools::copyDependencyToDir(dependency, files)
    copy$package <- NULL
    copy$src <- list(href = file.path(basename(files), basename(copy$src$file)))
    copy
  }
  lines <- readLines(page, encoding = "UTF-8", warn = FALSE)
  at <- match("<script type=\"application/shiny-prerendered\" data-context=\"dependencies\">", lines) + 1
  if (is.na(at)) stop("rmarkdown has written the page in an unknown way.")
  lines[at] <- jsonlite::serializeJSON(lapply(jsonlite::unserializeJSON(lines[at]), own_copy))
  writeLines(lines, page, useBytes = TRUE)
})
