# What the shell may ask of the server. The app never sees these requests.
own_routes <- list(
  "/__shinydesk__/ping" = function(request) text_response(200L, "ok"),
  "/__shinydesk__/stop" = function(request) {
    # Not at once, so that the answer leaves before the server closes.
    later::later(stop_app, 0.02)
    text_response(200L, "ok")
  }
)

# Those that the window may ask too. The others need the shell's own secret.
window_routes <- "/__shinydesk__/ping"

text_response <- function(status, body) {
  list(status = status, headers = list(`Content-Type` = "text/plain"), body = body)
}
