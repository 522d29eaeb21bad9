# Runs an R Markdown or Quarto document. rmarkdown ends by calling runApp(), which we have taken over.
run_document <- function(file, is_rendered) {
  # File dates are lost in packaging, so rmarkdown cannot tell by them whether to render.
  Sys.setenv(RMARKDOWN_RUN_PRERENDER = if (is_rendered) "0" else "1")
  render_args <- list(envir = globalenv())
  header <- rmarkdown::yaml_front_matter(file)
  # A document with neither key is rendered for each visit too.
  if (!is.null(header[["server"]]) || !all(header[["runtime"]] == "shiny")) {
    is_by_quarto <- is_rendered && grepl("[.]qmd$", file, ignore.case = TRUE)
    if (!is_by_quarto) render_args$output_file <- page_name(file)
    if (!is_rendered) render_args <- c(render_args, render_aside())
  }
  path <- file.path(getwd(), file)
  rmarkdown::run(path, default_file = file, auto_reload = FALSE, render_args = render_args)
}

# Shiny serves a page's files only under a name of plain letters, so other bytes become their codes.
page_name <- function(file) {
  bytes <- charToRaw(sub("[.][^.]*$", "", basename(file)))
  is_plain <- bytes %in% charToRaw(paste(c(letters, LETTERS, 0:9, "-", "_"), collapse = ""))
  paste0(paste(ifelse(is_plain, rawToChar(bytes, multiple = TRUE), format(bytes)), collapse = ""), ".html")
}

# rmarkdown would write beside the document, whose folder may be read-only.
render_aside <- function() {
  dir <- tempfile("document")
  dir.create(dir)
  # It serves these from beside the page, which now lies elsewhere.
  for (name in Filter(dir.exists, c("css", "js", "images", "www"))) shiny::addResourcePath(name, name)
  # Where chunks with context="data" keep their results. No argument moves it.
  rmarkdown <- asNamespace("rmarkdown")
  data_dir <- get0("shiny_prerendered_data_dir", rmarkdown, inherits = FALSE)
  if (is.function(data_dir)) {
    moved <- function(input, ...) data_dir(file.path(dir, basename(input)), ...)
    rebind("shiny_prerendered_data_dir", moved, rmarkdown)
  }
  list(output_dir = dir, intermediates_dir = dir, knit_root_dir = getwd())
}
