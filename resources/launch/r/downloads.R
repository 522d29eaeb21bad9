# Shiny answers a failed download with an error page, which does not say what the file was to be.
name_failed_downloads <- function(app) {
  if (!is.list(app) || !is.function(app$call)) return(app)
  answer <- app$call
  app$call <- function(request) {
    add_name <- function(response) {
      if (isTRUE(response$status >= 400) && is.list(response$headers)) {
        # On a Shiny that keeps its downloads elsewhere, the failure is reported without the name.
        name <- tryCatch(download_name(request$PATH_INFO), error = function(error) NULL)
        response$headers[["Shinydesk-Download-Name"]] <- name
      }
      response
    }
    response <- answer(request)
    if (promises::is.promise(response)) promises::then(response, add_name) else add_name(response)
  }
  app
}

download_name <- function(path) {
  parts <- regmatches(path, regexec("/session/([^/]+)/download/([^/]+)$", path))[[1]]
  if (!length(parts)) return(NULL)
  session <- asNamespace("shiny")$appsByToken$get(parts[2])
  name <- session$downloads$get(utils::URLdecode(parts[3]))$filename
  if (is.function(name)) name <- shiny::withReactiveDomain(session, shiny::isolate(name()))
  utils::URLencode(enc2utf8(name[[1]]), reserved = TRUE, repeated = TRUE)
}
