# The entries of RStudio's Addins menu, which inst/rstudio/addins.dcf lists.

run_addin <- function() run_app(edited_app(), watch = TRUE)

export_addin <- function() {
  appdir <- edited_app()
  destdir <- rstudioapi::selectDirectory("Choose an empty folder for the export", path = dirname(appdir))
  if (!is.null(destdir)) export(appdir, destdir, open_after = TRUE)
}

# The nearest folder above the open file that holds an app or a config, or else the working one.
edited_app <- function(file = rstudioapi::getSourceEditorContext()$path) {
  marks <- c("shinydesk.yml", "_shinyelectron.yml", "app.R", "server.R", "app.py")
  while (length(file) == 1 && nzchar(file) && dirname(file) != file) {
    file <- dirname(file)
    if (any(file.exists(file.path(file, marks)))) return(file)
  }
  getwd()
}
