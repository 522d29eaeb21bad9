# Starts the Shiny app in the working folder. All settings come from the environment, so that no
# path or name is ever part of script text. Nothing here may land in the app's global environment.
local({
  setting <- function(name, default = "") Sys.getenv(paste0("SHINYDESK_", name), default)

  secret <- setting("SECRET")
  if (!nzchar(secret)) stop("SHINYDESK_SECRET is not set.", call. = FALSE)
  Sys.unsetenv("SHINYDESK_SECRET")

  # Not through R_LIBS, which a user's .Renviron may replace.
  libraries <- strsplit(setting("R_LIBS"), .Platform$path.sep, fixed = TRUE)[[1]]
  if (length(libraries)) .libPaths(c(libraries, .libPaths()))

  suppressPackageStartupMessages(library(shiny))
  run_app <- shiny::runApp

  options(shiny.sharedSecret = secret, shiny.autoreload = FALSE)
  if (is.null(getOption("shiny.maxRequestSize"))) {
    options(shiny.maxRequestSize = as.numeric(setting("MAX_UPLOAD_MB", "2048")) * 1024^2)
  }

  rebind <- function(name, value, envir) {
    if (!exists(name, envir = envir, inherits = FALSE)) return()
    unlockBinding(name, envir)
    assign(name, value, envir = envir)
    lockBinding(name, envir)
  }

  announce_ready <- function(...) {
    cat("\nSHINYDESK_READY\n")
    flush(stdout())
  }

  text_response <- function(status, body) {
    list(status = status, headers = list(`Content-Type` = "text/plain"), body = body)
  }

  # Shiny checks the secret only once it has stored a request's body, which may be gigabytes.
  guard <- function(app) {
    expected <- charToRaw(secret)
    on_headers <- app$onHeaders
    app$onHeaders <- function(request) {
      given <- charToRaw(paste(request$HTTP_SHINY_SHARED_SECRET, collapse = ""))
      if (length(given) != length(expected) || sum(given != expected) > 0) {
        return(text_response(403L, "Forbidden"))
      }
      if (identical(request$PATH_INFO, "/__shinydesk__/ping")) return(text_response(200L, "ok"))
      if (identical(request$PATH_INFO, "/__shinydesk__/stop")) {
        # Not at once, so that the answer leaves before the server closes.
        later::later(shiny::stopApp, 0.02)
        return(text_response(200L, "ok"))
      }
      if (is.function(on_headers)) on_headers(request)
    }
    # The origin lasts across updates, so a cached file must be checked before it is used.
    app$staticPathOptions$headers[["Cache-Control"]] <- "no-cache"
    app
  }

  shiny_imports <- parent.env(asNamespace("shiny"))
  rebind("startServer", envir = shiny_imports, function(host, port, app, ...) {
    httpuv::startServer(host, port, guard(app), ...)
  })
  rebind("startPipeServer", envir = shiny_imports, function(name, mask, app, ...) {
    server <- httpuv::startPipeServer(name, mask, guard(app), ...)
    announce_ready()
    server
  })

  # Many an app.R ends by running itself. Here that call only hands over the app.
  hand_over <- function(appDir = NULL, ...) {
    if (is.null(appDir) || is.character(appDir)) {
      shiny::shinyApp(get("ui", parent.frame()), get("server", parent.frame()))
    } else {
      shiny::as.shiny.appobj(appDir)
    }
  }
  rebind("runApp", hand_over, asNamespace("shiny"))
  rebind("runApp", hand_over, as.environment("package:shiny"))

  find_app <- function(kind, entry) {
    if (kind == "package") {
      parts <- strsplit(entry, "::", fixed = TRUE)[[1]]
      return(getExportedValue(parts[1], parts[2])())
    }
    # Given the folder, Shiny also loads R/ and DESCRIPTION, but it prefers a server.R to app.R.
    is_plain <- tolower(entry) == "app.r" && !"server.r" %in% tolower(list.files())
    if (kind == "ui-server" || is_plain) getwd() else file.path(getwd(), entry)
  }

  socket <- setting("SOCKET")
  port <- if (nzchar(socket)) {
    structure(socket, mask = strtoi("077", 8L))
  } else {
    as.integer(setting("PORT", "3838"))
  }

  tryCatch(
    run_app(
      find_app(setting("ENTRY_KIND", "file"), setting("ENTRY", "app.R")),
      host = setting("HOST", "127.0.0.1"),
      port = port,
      launch.browser = announce_ready
    ),
    interrupt = function(condition) NULL
  )
  # Lets the sessions that the stop has closed run their onSessionEnded hooks.
  later::run_now(0.02)
  invisible()
})
