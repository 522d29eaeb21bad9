# Many an app stops itself when a session ends, to learn that its window has closed. But a session
# also ends at an error, a reload or a link, and the shell says itself when the window closes. So
# such a stop counts only if the app closed the session on purpose, as its Quit button may.
ending <- new.env()
ending$ignores_stops <- FALSE
ending$open_sessions <- 0
ending$awaits_session <- FALSE

# The stop that always counts.
stop_app <- function() {
  ending$awaits_session <- FALSE
  shiny::stopApp()
}

# Runs the onSessionEnded hooks after a stop. httpuv tells of each closed socket from another
# thread, so that takes several turns. The limit is for a session that has no socket to close.
let_sessions_end <- function() {
  deadline <- Sys.time() + 2
  repeat {
    is_last_turn <- Sys.time() > deadline
    later::run_now(0.02)
    if (is_last_turn || ending$open_sessions <= 0) break
  }
}

outlast_sessions <- function() {
  class <- get0("ShinySession", asNamespace("shiny"), inherits = FALSE)
  methods <- c("initialize", "close", "unhandledError", "wsClosed", "onSessionEnded")
  if (!inherits(class, "R6ClassGenerator") || !all(methods %in% names(class$public_methods))) {
    return(message("shinydesk does not know this Shiny's sessions, so the app may stop when one ends."))
  }
  follow_sessions(class)
  intercept_stops()
}

follow_sessions <- function(class) {
  class$set("public", ".is_failing", FALSE)
  class$set("public", ".is_closed_on_purpose", FALSE)
  around_method(class, "initialize", function(session, method, ...) {
    ending$open_sessions <- ending$open_sessions + 1
    ending$awaits_session <- FALSE
    method(...)
  })
  around_method(class, "unhandledError", function(session, method, ...) {
    session$.is_failing <- TRUE
    on.exit(session$.is_failing <- FALSE)
    method(...)
  })
  around_method(class, "close", function(session, method, ...) {
    if (!session$.is_failing && !ending$ignores_stops) session$.is_closed_on_purpose <- TRUE
    method(...)
  })
  around_method(class, "wsClosed", function(session, method, ...) {
    ending$open_sessions <- ending$open_sessions - 1
    ending$awaits_session <- ending$open_sessions <= 0 && !session$.is_closed_on_purpose
    method(...)
  })
  around_method(class, "onSessionEnded", function(session, method, ...) {
    hook <- ..1
    if (!is.function(hook)) return(method(...))
    method(function() if (session$.is_closed_on_purpose) hook() else ignoring_stops(hook))
  })
}

# R6 gives each method a new environment, so the wrapper has to be part of the method's code.
around_method <- function(class, name, wrapper) {
  plain <- paste0(".plain_", name)
  class$set("public", plain, class$public_methods[[name]])
  method <- eval(bquote(function(...) .(wrapper)(self, self[[.(plain)]], ...)))
  class$set("public", name, method, overwrite = TRUE)
}

ignoring_stops <- function(hook) {
  before <- ending$ignores_stops
  ending$ignores_stops <- TRUE
  on.exit(ending$ignores_stops <- before)
  withRestarts(hook(), shinydesk_skip_quit = function() NULL)
}

intercept_stops <- function() {
  plain <- list(stop = shiny::stopApp, quit = quit, kill = tools::pskill, later = later::later)

  # An app that counts its sessions stops from an observer, once none is left.
  stop_unless_ignored <- function(...) {
    if (ending$ignores_stops || ending$awaits_session) invisible() else plain$stop(...)
  }
  rebind("stopApp", stop_unless_ignored, asNamespace("shiny"))
  rebind("stopApp", stop_unless_ignored, as.environment("package:shiny"))

  # The code after q() must not run, so the hook or the observer is left there.
  quit_unless_ignored <- function(...) {
    if (ending$ignores_stops) invokeRestart("shinydesk_skip_quit")
    in_observer <- get0("hasCurrentContext", asNamespace("shiny"), ifnotfound = function() FALSE)
    if (ending$awaits_session && in_observer()) shiny::req(FALSE)
    plain$quit(...)
  }
  for (name in c("q", "quit")) rebind(name, quit_unless_ignored, baseenv())

  rebind("pskill", envir = asNamespace("tools"), function(pid, ...) {
    plain$kill(if (ending$ignores_stops) setdiff(pid, Sys.getpid()) else pid, ...)
  })
  rebind("later", envir = asNamespace("later"), function(func, ...) {
    if (!ending$ignores_stops) return(plain$later(func, ...))
    hook <- rlang::as_function(func)
    plain$later(function() ignoring_stops(hook), ...)
  })
}
