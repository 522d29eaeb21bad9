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

# A spare interpreter learns its app here, from `NAME=value` lines whose values are URL-encoded.
wait_for_app <- function(meanwhile) {
  if (!nzchar(setting("SPARE"))) return()
  Sys.unsetenv("SHINYDESK_SPARE")
  meanwhile()
  input <- file("stdin")
  lines <- readLines(input)
  close(input)
  if (!length(lines)) quit(save = "no")
  decode <- function(text) `Encoding<-`(utils::URLdecode(text), "UTF-8")
  values <- `names<-`(lapply(sub("^[^=]*=", "", lines), decode), sub("=.*", "", lines))
  do.call(Sys.setenv, values)
  setwd(values$PWD)
}
