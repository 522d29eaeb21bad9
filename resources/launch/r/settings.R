# All settings come from the environment, so that no path or name is ever part of script text.
setting <- function(name, default = "") Sys.getenv(paste0("SHINYDESK_", name), default)

# The window sends one secret with each request. Only the shell's own requests have the other.
# Clears them too, so that no program that the app starts inherits them.
take_secrets <- function() {
  secrets <- list(window = setting("SECRET"), shell = setting("SHELL_SECRET"))
  if (!nzchar(secrets$window)) stop("SHINYDESK_SECRET is not set.", call. = FALSE)
  Sys.unsetenv(c("SHINYDESK_SECRET", "SHINYDESK_SHELL_SECRET"))
  secrets
}
