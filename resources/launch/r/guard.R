# Makes an httpuv app let through only what carries this launch's secret.
guard <- function(app, secrets) {
  is_known <- is.list(app) && is.function(app$onWSOpen) &&
    inherits(app$staticPathOptions, "staticPathOptions")
  if (!is_known) refuse_to_start("it describes its server in an unknown way")

  has_secret <- function(request) is_secret(request$HTTP_SHINY_SHARED_SECRET, secrets$window)

  # Shiny checks the secret only once it has stored a request's body, which may be gigabytes.
  on_headers <- app$onHeaders
  app$onHeaders <- function(request) {
    if (!has_secret(request)) return(text_response(403L, "Forbidden"))
    route <- match(request$PATH_INFO, names(own_routes))
    if (!is.na(route)) {
      is_shell <- is_secret(request$HTTP_SHINYDESK_SHELL_SECRET, secrets$shell)
      is_allowed <- is_shell || request$PATH_INFO %in% window_routes
      return(if (is_allowed) own_routes[[route]](request) else text_response(403L, "Forbidden"))
    }
    if (is.function(on_headers)) on_headers(request)
  }

  # httpuv opens a WebSocket whatever onHeaders has answered.
  on_open <- app$onWSOpen
  app$onWSOpen <- function(socket) if (has_secret(socket$request)) on_open(socket) else socket$close()

  # httpuv serves static files on a thread of its own, without asking R.
  rule <- sprintf('"Shiny-Shared-Secret" == "%s"', secrets$window)
  app$staticPathOptions$validation <- httpuv::staticPathOptions(validation = rule)$validation
  # The origin lasts across updates, so a cached file must be checked before it is used.
  app$staticPathOptions$headers[["Cache-Control"]] <- "no-cache"
  app
}

is_secret <- function(header, secret) {
  given <- charToRaw(paste(header, collapse = ""))
  expected <- charToRaw(secret)
  nzchar(secret) && length(given) == length(expected) && sum(given != expected) == 0
}
