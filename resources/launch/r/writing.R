# R and Shiny write into the app's folder unasked, and an installed app's folder is read-only.
write_elsewhere <- function() {
  if (identical(getOption("device"), grDevices::pdf)) {
    device <- grDevices::pdf
    formals(device)$file <- quote(tempfile("Rplots", fileext = ".pdf"))
    options(device = device)
  }
  data_folder <- setting("DATA_DIR")
  if (nzchar(data_folder)) keep_bookmarks_in(data_folder)
}

# Through the options that Shiny has for the servers that host it.
keep_bookmarks_in <- function(data_folder) {
  state_in <- function(folder, id) file.path(folder, "shiny_bookmarks", id)
  shiny::shinyOptions(
    save.interface = function(id, callback) {
      state <- state_in(getwd(), id)
      if (!reads_own_bookmarks(getwd()) || !dir.create(state, showWarnings = FALSE, recursive = TRUE)) {
        state <- state_in(data_folder, id)
        dir.create(state, showWarnings = FALSE, recursive = TRUE)
      }
      callback(state)
    },
    load.interface = function(id, callback) {
      state <- state_in(data_folder, id)
      callback(if (dir.exists(state)) state else state_in(getwd(), id))
    }
  )
}

# An app that names the folder of bookmarks looks for them in the usual place.
reads_own_bookmarks <- function(app_folder) {
  names_it <- function(file) {
    length(grepRaw("shiny_bookmarks", readBin(file, "raw", file.size(file)), fixed = TRUE)) > 0
  }
  sources <- list.files(c(app_folder, file.path(app_folder, "R")), "[.][Rr](md)?$", full.names = TRUE)
  any(vapply(sources[!dir.exists(sources)], names_it, NA))
}
