# Runs the app behind the guard, on the port or the Unix socket of the settings, until it stops.
serve <- function(run_app, secrets) {
  options(shiny.sharedSecret = secrets$window)
  socket <- setting("SOCKET")
  is_guarded <- FALSE

  starter <- if (nzchar(socket)) "startPipeServer" else "startServer"
  rebind(starter, envir = parent.env(asNamespace("shiny")), function(host, port, app, ...) {
    app <- guard(work_meanwhile(name_failed_downloads(app)), secrets)
    server <- cache_package_files(getExportedValue("httpuv", starter)(host, port, app, ...))
    is_guarded <<- TRUE
    if (nzchar(socket)) announce_ready()
    server
  })

  # Runs once Shiny listens, and before R has answered a request.
  announce_ready <- function(...) {
    if (!is_guarded) refuse_to_start(sprintf("it starts its server without its import of %s()", starter))
    cat("\nSHINYDESK_READY\n")
    flush(stdout())
  }
  # Shiny calls launch.browser only for a port. The timer is for a Shiny that goes round the guard.
  watch_socket <- function() {
    if (is_guarded) return()
    if (file.exists(socket)) announce_ready() else later::later(watch_socket, 0.1)
  }
  if (nzchar(socket)) later::later(watch_socket)

  port <- if (nzchar(socket)) {
    structure(socket, mask = strtoi("077", 8L))
  } else {
    as.integer(setting("PORT", "3838"))
  }
  listen <- function(app) {
    result <- tryCatch(
      run_app(app, host = setting("HOST", "127.0.0.1"), port = port, launch.browser = announce_ready),
      interrupt = function(condition) NULL
    )
    let_sessions_end()
    result
  }
  tryCatch(run_entry(listen), interrupt = function(condition) NULL)
  invisible()
}
