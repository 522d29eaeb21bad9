# Much code runs its app by itself, on a host and port of its own choice. Such a call serves the
# app on ours instead, and returns when the app has ended, as it would under Rscript.
take_over <- list2env(list(listen = NULL, loading = character(), is_serving = FALSE, has_served = FALSE))

# Gives the real runApp().
take_over_run_app <- function() {
  shiny <- asNamespace("shiny")
  run_app <- get0("runApp", shiny, inherits = FALSE)
  # Only newer versions of Shiny have startApp().
  for (name in c("runApp", intersect("startApp", getNamespaceExports(shiny)))) {
    rebind(name, hand_over, shiny)
    rebind(name, hand_over, as.environment("package:shiny"))
  }
  run_app
}

hand_over <- function(appDir = getwd(), ...) {
  if (take_over$is_serving || take_over$has_served) {
    return(invisible(if (!is.character(appDir)) shiny::as.shiny.appobj(appDir)))
  }
  # A script may name itself, or a folder that only its author's computer has.
  app <- appDir
  if (is.null(app) || is.character(app) && (!file.exists(app) || start_file(app) %in% take_over$loading)) {
    complaint <- paste0("runApp() was given \"", app, "\", where there is no other app to run.")
    app <- app_defined_in(parent.frame(), complaint)
  }
  serve_once(app)
}

app_defined_in <- function(envir, complaint) {
  if (exists("ui", envir) && exists("server", envir)) {
    return(shiny::shinyApp(get("ui", envir), get("server", envir)))
  }
  if (shiny::is.shiny.appobj(get0("app", envir))) return(get("app", envir))
  stop(complaint, call. = FALSE)
}

# Takes what runApp() does. Loading a file may serve the app already.
serve_once <- function(app) {
  if (take_over$has_served) return(invisible())
  app <- if (is.character(app)) load_path(app) else shiny::as.shiny.appobj(app)
  if (take_over$has_served) return(invisible())
  take_over$is_serving <- TRUE
  on.exit(take_over$is_serving <- FALSE)
  result <- take_over$listen(with_www(app))
  take_over$has_served <- TRUE
  invisible(result)
}

# Shiny serves www only for an app that it has loaded from a folder.
with_www <- function(app) {
  www <- list.files(pattern = "^www$", ignore.case = TRUE)[1]
  if (is.null(app$staticPaths) && dir.exists(www)) {
    static <- httpuv::staticPath(normalizePath(www), indexhtml = FALSE, fallthrough = TRUE)
    app$staticPaths <- list(`/` = static)
  }
  app
}
