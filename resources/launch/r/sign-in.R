# httr, httr2 and gargle open the browser only in an interactive R. Saying that R is one throughout
# would also start their console menus, so only the step that needs the browser is told so.
allow_sign_in <- function() {
  when_loaded("httr", function() replace_function("BROWSE", browse_request, "httr"))
  when_loaded("httr2", function() be_interactive_for("oauth_flow_check", "httr2"))
  when_loaded("gargle", function() be_interactive_for("init_credentials", "gargle"))
}

when_loaded <- function(package, patch) {
  apply_patch <- function(...) {
    if (!patch()) message("shinydesk does not know this ", package, ", so a sign-in may not work.")
    replace_function("service", service_until_stopped, "httpuv")
  }
  if (isNamespaceLoaded(package)) apply_patch() else setHook(packageEvent(package, "onLoad"), apply_patch)
}

browse_request <- function(url = NULL, config = list(), ..., handle = NULL) {
  if (is.null(url)) url <- handle$url
  utils::browseURL(if (length(list(...))) httr::modify_url(url, ...) else url)
}

be_interactive_for <- function(step, package) {
  imports <- parent.env(asNamespace(package))
  is_interactive <- get0("is_interactive", imports, inherits = FALSE)
  if (!is.function(is_interactive)) return(FALSE)
  rebind("is_interactive", envir = imports, function() {
    step %in% all.names(sys.call(sys.parent())[[1]]) || is_interactive()
  })
  TRUE
}

# They wait for the browser in a loop around httpuv::service(), which a quit has to end. Shiny has
# its own copy of that function, which stays as it is.
service_until_stopped <- function(...) {
  shiny <- asNamespace("shiny")
  if (isTRUE(shiny$.globals$stopped)) stop("The app was closed during a sign-in.", call. = FALSE)
  get("service", shiny)(...)
}
