# Compiles an app's bslib themes at export, which spares its first launch a second.
# Arguments: the folder of the launch scripts, a folder with the app's code, the app's own folder.
# The app is not run, so only a theme that is written out in constants is found. The output is named
# by all that went into it, so a launch takes it only in place of the very same compilation.
folders <- commandArgs(trailingOnly = TRUE)
launcher <- new.env(parent = baseenv())
for (file in list.files(folders[1], "^[a-z].*[.]R$", full.names = TRUE)) sys.source(file, launcher)
Sys.setenv(R_USER_CACHE_DIR = tempdir())
setwd(folders[3])

quietly <- function(expression) tryCatch(expression, error = function(error) NULL)

# All that the app's code can call here.
scope <- list2env(parent = emptyenv(), c(
  mget(c("<-", "=", "(", "-", "c", "list", "paste", "paste0", "T", "F"), baseenv()),
  sapply(grep("^(bs_theme(_update)?$|bs_add_|font_)", getNamespaceExports("bslib"), value = TRUE),
         getExportedValue, ns = "bslib", simplify = FALSE),
  sass_file = sass::sass_file,
  `::` = function(package, name) get(as.character(substitute(name)), scope),
  `%>%` = function(left, right) {
    right <- as.list(substitute(right))
    eval(as.call(c(right[1], substitute(left), right[-1])), scope)
  }
))
# The style sheet is the same, and nothing is downloaded.
scope$font_google <- function(family, local, ...) bslib::font_google(family, local = FALSE, ...)

themes_in <- function(code) {
  if (!is.call(code) && !is.expression(code)) return(list())
  value <- if (is.call(code)) quietly(eval(code, scope))
  if (bslib::is_bs_theme(value)) return(list(value))
  if (!is.null(value) || !"bs_theme" %in% all.names(code)) return(list())
  do.call(c, unname(lapply(as.list(code), themes_in)))
}

compile <- sass:::compile_data
launcher$rebind("compile_data", envir = asNamespace("sass"), function(data, opts) {
  css <- compile(data, opts)
  key <- launcher$sass_key(data, opts)
  if (!is.null(key)) launcher$keep(css, launcher$shipped_sass(key))
  css
})

themes_of_file <- function(file) quietly(themes_in(parse(file, encoding = "UTF-8")))
themes <- unique(do.call(c, lapply(list.files(folders[2], full.names = TRUE), themes_of_file)))
most_themes <- 4
for (theme in tail(themes, most_themes)) {
  shiny::shinyOptions(bootstrapTheme = theme)
  # bs_global_set() would need knitr.
  options(bslib_theme = theme)
  # Each of these has a style sheet of its own that follows the theme.
  quietly(shiny:::renderPage(shiny::bootstrapPage(
    theme = theme, shiny::selectInput("a", "", ""), shiny::sliderInput("b", "", 0, 1, 0),
    shiny::dateInput("c", ""), quietly(bslib::card())
  )))
}
