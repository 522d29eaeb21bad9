# Shiny is not pinned on a user's computer, so each patch checks what it expects to find.

# Replaces a function that the app's protection depends on.
rebind <- function(name, value, envir) {
  if (!is.function(get0(name, envir = envir, inherits = FALSE))) {
    refuse_to_start(sprintf("it has no %s() where one is expected", name))
  }
  unlockBinding(name, envir)
  assign(name, value, envir = envir)
  lockBinding(name, envir)
}

# Not an error, which Shiny or the app could catch.
refuse_to_start <- function(reason) {
  message(
    "The app was not started, because shinydesk cannot protect it on Shiny ",
    getNamespaceVersion("shiny"), ": ", reason, ".\n",
    "Use a newer shinydesk, or install an earlier version of Shiny."
  )
  quit(save = "no", status = 1)
}

# For a patch that only saves time.
step_aside <- function(package, reason) {
  version <- getNamespaceVersion(package)
  message("shinydesk leaves out a speed-up on ", package, " ", version, ": ", reason, ".")
}
