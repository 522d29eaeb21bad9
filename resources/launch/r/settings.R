# All settings come from the environment, so that no path or name is ever part of script text.
setting <- function(name, default = "") Sys.getenv(paste0("SHINYDESK_", name), default)

# Clears it too, so that no program that the app starts inherits it.
take_secret <- function() {
  secret <- setting("SECRET")
  if (!nzchar(secret)) stop("SHINYDESK_SECRET is not set.", call. = FALSE)
  Sys.unsetenv("SHINYDESK_SECRET")
  secret
}
