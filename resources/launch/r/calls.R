# Asks the shell for something, and waits for the answer. The shell's side is src/backends/calls.
channel <- new.env()

# Clears the key too, so that no program that the app starts inherits it. FALSE if there is no shell.
open_channel <- function() {
  channel$folder <- setting("CALLS")
  channel$key <- setting("CALLS_KEY")
  Sys.unsetenv("SHINYDESK_CALLS_KEY")
  nzchar(channel$key)
}

# `args` is a named list. The content of the file `attachment` goes with the call.
call_shell <- function(name, args = list(), attachment = NULL) {
  # Unlike sample(), tempfile() leaves the app's random numbers alone.
  id <- basename(tempfile(""))
  part <- function(ending) file.path(channel$folder, paste0(id, ".", ending))
  on.exit(unlink(part(c("draft", "request", "file", "answer"))))
  if (!is.null(attachment)) file.copy(attachment, part("file"), copy.mode = FALSE)
  request <- sprintf('{"key":"%s","name":%s,"args":%s}', channel$key, as_json(name), json_object(args))
  writeBin(charToRaw(request), part("draft"))
  if (!file.rename(part("draft"), part("request"))) stop("The app's window cannot be reached.", call. = FALSE)

  pause <- 0.002
  while (!file.exists(part("answer"))) {
    if (!dir.exists(channel$folder)) stop("The app's window has gone.", call. = FALSE)
    Sys.sleep(pause)
    pause <- min(pause * 1.5, 0.05)
  }
  decode_answer(readBin(part("answer"), "raw", file.size(part("answer"))))
}

decode_answer <- function(bytes) {
  fields <- readBin(bytes, "character", sum(bytes == 0))
  Encoding(fields) <- "UTF-8"
  values <- fields[-1]
  switch(fields[1],
    error = stop(values, call. = FALSE),
    null = NULL,
    boolean = values == "true",
    number = as.numeric(values),
    values
  )
}

# A vector of one becomes a single value.
as_json <- function(value) {
  if (is.list(value) && !is.null(names(value))) return(json_object(value))
  if (is.null(value)) return("null")
  if (is.list(value) || length(value) != 1) {
    return(paste0("[", paste(vapply(value, as_json, ""), collapse = ","), "]"))
  }
  if (is.na(value) || is.infinite(value)) return("null")
  if (is.logical(value)) return(tolower(value))
  if (is.numeric(value)) return(format(value, digits = 15, decimal.mark = "."))
  json_string(as.character(value))
}

json_object <- function(fields) {
  pairs <- sprintf("%s:%s", vapply(names(fields), json_string, ""), vapply(fields, as_json, ""))
  paste0("{", paste(pairs, collapse = ","), "}")
}

json_string <- function(text) {
  codes <- utf8ToInt(iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "?"))
  needs_escape <- codes < 32 | codes %in% utf8ToInt('"\\')
  characters <- ifelse(needs_escape, sprintf("\\u%04x", codes), intToUtf8(codes, multiple = TRUE))
  paste0('"', paste(characters, collapse = ""), '"')
}
