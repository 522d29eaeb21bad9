# Gives what runApp() takes: a folder, a file or an app object.
find_app <- function(kind = setting("ENTRY_KIND", "file"), entry = setting("ENTRY", "app.R")) {
  if (kind == "package") {
    parts <- strsplit(entry, "::", fixed = TRUE)[[1]]
    return(getExportedValue(parts[1], parts[2])())
  }
  # Given the folder, Shiny also loads R/ and DESCRIPTION, but it prefers a server.R to app.R.
  is_plain <- tolower(entry) == "app.r" && !"server.r" %in% tolower(list.files())
  if (kind == "ui-server" || is_plain) getwd() else file.path(getwd(), entry)
}

# Many an app.R ends by running itself, on a host and port of its own choice. From here on, that
# call only hands over the app. Gives the real runApp().
take_over_run_app <- function() {
  run_app <- get0("runApp", asNamespace("shiny"), inherits = FALSE)
  rebind("runApp", hand_over, asNamespace("shiny"))
  rebind("runApp", hand_over, as.environment("package:shiny"))
  run_app
}

hand_over <- function(appDir = NULL, ...) {
  if (is.null(appDir) || is.character(appDir)) {
    shiny::shinyApp(get("ui", parent.frame()), get("server", parent.frame()))
  } else {
    shiny::as.shiny.appobj(appDir)
  }
}
