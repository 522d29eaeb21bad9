# The desktop from server code. A shipped app carries this one file and no other part of the
# package, so it must stand alone.

is_desktop <- function() is.function(getOption("shinydesk.call"))

choose_file <- function(title = NULL, start = NULL, types = NULL, multiple = FALSE) {
  ask_shell("openFile", c(dialog_options(title, start, types), multiple = isTRUE(multiple)))
}

choose_folder <- function(title = NULL, start = NULL) {
  ask_shell("openFolder", dialog_options(title, start))
}

choose_save_path <- function(title = NULL, start = NULL, types = NULL) {
  ask_shell("saveFile", dialog_options(title, start, types))
}

opened_file <- function() {
  session <- current_session()
  # In a browser, any visitor could name a file of the server's.
  is_in_shell <- nzchar(Sys.getenv("SHINYDESK_BRIDGE"))
  if (is_in_shell && !is.null(session)) session$rootScope()$input$desktop_open_file
}

open_externally <- function(target) {
  tell_shell("open", list(target = one_text(target)))
}

reveal_file <- function(path) {
  tell_shell("revealFile", list(path = whole_path(one_text(path))))
}

notify <- function(message, title = NULL) {
  shown <- tell_shell("notify", list(body = one_text(message), title = one_text(title, TRUE)))
  if (!shown && !is.null(current_session())) {
    shiny::showNotification(paste(c(title, message), collapse = ": "))
  }
  invisible(shown)
}

set_window_title <- function(title) {
  tell_shell("setTitle", list(title = one_text(title, TRUE)))
}

set_unsaved <- function(unsaved = TRUE) {
  if (!isTRUE(unsaved) && !isFALSE(unsaved)) stop("`unsaved` must be TRUE or FALSE.", call. = FALSE)
  tell_shell("setUnsaved", list(unsaved = unsaved))
}

set_taskbar_progress <- function(value) {
  if (!is.null(value) && !(is.numeric(value) && isTRUE(value >= 0 & value <= 1))) {
    stop("`value` must be a number from 0 to 1, or NULL.", call. = FALSE)
  }
  tell_shell("setProgress", list(value = value))
}

add_menu_item <- function(id, label, shortcut = NULL, menu = "File", enabled = TRUE) {
  tell_shell("addMenuItem", list(
    id = input_name(id), label = one_text(label), shortcut = one_text(shortcut, TRUE),
    menu = one_text(menu), enabled = isTRUE(enabled)
  ))
}

remove_menu_item <- function(id) {
  tell_shell("removeMenuItem", list(id = input_name(id)))
}

data_dir <- function() {
  folder <- Sys.getenv("SHINYDESK_DATA_DIR")
  if (!nzchar(folder)) {
    # Many apps are in a folder named app, so the whole path tells them apart.
    codes <- as.numeric(charToRaw(getwd()))
    mark <- Reduce(function(sum, code) (sum * 257 + code) %% 2147483647, codes, 0)
    folder <- file.path(tools::R_user_dir("shinydesk"), sprintf("%s-%x", basename(getwd()), mark))
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  folder
}

get_secret <- function(name, prompt = NULL) {
  secret <- ask_shell("getSecret", list(name = one_text(name), prompt = one_text(prompt, TRUE)), FALSE)
  # FALSE says that there is nobody to ask.
  if (!isFALSE(secret)) secret else if (nzchar(Sys.getenv(name))) Sys.getenv(name)
}

forget_secret <- function(name) {
  tell_shell("forgetSecret", list(name = one_text(name)))
}

# The arguments are checked in a browser too, so that a mistake shows while the app is written.
ask_shell <- function(name, args, in_browser = NULL) {
  force(args)
  if (is_desktop()) getOption("shinydesk.call")(name, args) else in_browser
}

tell_shell <- function(name, args) invisible(isTRUE(ask_shell(name, args)))

one_text <- function(value, optional = FALSE) {
  if (optional && is.null(value)) return(NULL)
  if (!is.character(value) || length(value) != 1 || is.na(value) || !(optional || nzchar(value))) {
    stop("`", deparse(substitute(value)), "` must be one piece of text.", call. = FALSE)
  }
  as.vector(value)
}

dialog_options <- function(title, start, types = NULL) {
  if (!is.null(types) && !is.character(unlist(types))) {
    stop("`types` must be file extensions, such as c(\"csv\", \"txt\").", call. = FALSE)
  }
  groups <- if (is.list(types) || !is.null(names(types))) as.list(types) else list(types)
  filters <- lapply(which(lengths(groups) > 0, useNames = FALSE), function(index) {
    extensions <- unname(groups[[index]])
    label <- c(names(groups)[index], toString(toupper(extensions)))
    list(name = label[nzchar(label)][1], extensions = extensions)
  })
  start <- one_text(start, TRUE)
  # A bare name is only a suggestion, which the dialog puts in its usual folder.
  if (length(start) && (grepl("[/\\\\~]", start) || dir.exists(start))) start <- whole_path(start)
  list(title = one_text(title, TRUE), defaultPath = start, filters = unname(filters))
}

whole_path <- function(path) {
  if (!grepl("^([/\\\\~]|[A-Za-z]:)", path)) path <- file.path(getwd(), path)
  normalizePath(path, mustWork = FALSE)
}

current_session <- function() if (isNamespaceLoaded("shiny")) shiny::getDefaultReactiveDomain()

# Inside a module, an input's name starts with the module's.
input_name <- function(id) {
  session <- current_session()
  if (is.null(session)) one_text(id) else session$ns(one_text(id))
}
