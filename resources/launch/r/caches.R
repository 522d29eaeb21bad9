# What a launch keeps for the next one. It only saves time, and holds nothing of the user's.

# NULL where the shell gives no folder.
cache_file <- function(name) {
  if (nzchar(setting("LAUNCH_CACHE"))) file.path(setting("LAUNCH_CACHE"), name)
}

read_kept <- function(file) {
  if (length(file) && file.exists(file)) tryCatch(readRDS(file), condition = function(condition) NULL)
}

keep <- function(value, file) {
  draft <- paste0(file, ".draft")
  tryCatch(condition = function(condition) unlink(draft), {
    dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
    saveRDS(value, draft, compress = FALSE)
    file.rename(draft, file)
  })
}

is_of_a_package <- function(paths) {
  libraries <- paste0(normalizePath(.libPaths(), "/"), "/")
  vapply(normalizePath(paths, "/", FALSE), function(path) any(startsWith(path, libraries)), NA)
}

# Spares a launch a dozen requests. The header's value changes when the packages do.
cache_package_files <- function(server) {
  set_paths <- server$setStaticPath
  if (!is.function(set_paths) || !identical(names(formals(set_paths)), c("...", ".list"))) {
    step_aside("httpuv", "it serves files in an unknown way")
    return(server)
  }
  if (!nzchar(setting("PACKAGES_VERSION"))) return(server)
  lasting <- list(`Cache-Control` = "private, max-age=31536000", Vary = "Shinydesk-Packages")
  mark <- function(path) {
    if (is.character(path) && is_of_a_package(path)) httpuv::staticPath(path, headers = lasting) else path
  }
  rebind("setStaticPath", envir = server, function(..., .list = NULL) {
    set_paths(.list = lapply(c(list(...), .list), mark))
  })
  server
}

# A theme takes a second to compile. sass's own cache goes by paths, which differ at each launch
# of an AppImage, and version 0.4.5 forgets it between launches.
keep_sass_output <- function() {
  if (is.null(cache_file("sass-1"))) return()
  patch <- function(...) {
    renew_own_cache_of_sass()
    compile <- get0("compile_data", asNamespace("sass"), inherits = FALSE)
    if (!is.function(compile) || length(formals(compile)) != 2) {
      return(step_aside("sass", "it compiles in an unknown way"))
    }
    rebind("compile_data", remembering(compile), asNamespace("sass"))
  }
  if (isNamespaceLoaded("sass")) patch() else setHook(packageEvent("sass", "onLoad"), patch)
}

# That cache tells a changed file by its time, which an export keeps the same in every version.
renew_own_cache_of_sass <- function() {
  if (!nzchar(setting("CONTENTS")) || !is.null(getOption("sass.cache"))) return()
  editions <- cache_file("sass-own")
  unlink(file.path(editions, setdiff(list.files(editions), setting("CONTENTS"))), recursive = TRUE)
  folder <- file.path(editions, setting("CONTENTS"))
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  options(sass.cache = if (dir.exists(folder)) folder else tempfile("sass"))
}

# An app that makes a theme for each colour that its user picks must not fill the disk.
kept_style_sheets <- 40

# What an export compiled lies in its bundle, whose packages never change.
shipped_sass <- function(key) file.path(getNamespaceInfo("sass", "path"), "compiled-at-export", key)

remembering <- function(compile) {
  function(data, opts) {
    key <- tryCatch(sass_key(data, opts), condition = function(condition) NULL)
    if (is.null(key)) return(compile(data, opts))
    css <- read_kept(shipped_sass(key))
    if (is.character(css)) return(css)
    file <- file.path(cache_file("sass-1"), rlang::hash(list(key, setting("PACKAGES_VERSION"))))
    css <- read_kept(file)
    if (is.character(css)) {
      Sys.setFileTime(file, Sys.time())
      return(css)
    }
    css <- compile(data, opts)
    keep(css, file)
    kept <- list.files(dirname(file), full.names = TRUE)
    unlink(kept[order(file.mtime(kept), decreasing = TRUE)][-seq_len(kept_style_sheets)])
    css
  }
}

# A digest of all that the output depends on beside the packages, or NULL where that cannot be told.
sass_key <- function(data, opts) {
  names_paths <- any(nzchar(c(opts$include_path, opts$source_map_file))) ||
    any(opts$source_comments, opts$source_map_embed)
  if (isFALSE(getOption("sass.cache")) || names_paths) return(NULL)
  lines <- strsplit(as.character(data), "\n", fixed = TRUE)[[1]]
  is_import <- grepl("@import", lines, fixed = TRUE) & !grepl("^\\s*@import url\\([^@]*$", lines)
  files <- sub('^@import "([^"]+)";$', "\\1", lines[is_import])
  if (!all(file.exists(files))) return(NULL)
  # What a package's file imports in turn changes only with the package.
  imports_more <- function(file) any(grepl("@import", readLines(file, warn = FALSE), fixed = TRUE))
  if (any(vapply(files[!is_of_a_package(files)], imports_more, NA))) return(NULL)
  lines[is_import] <- tools::md5sum(files)
  rlang::hash(list(lines, unlist(opts), getNamespaceVersion("sass")))
}
