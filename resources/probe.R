# Says what this R is and where it looks for packages, one "key=value" a line between markers,
# since a profile may print anything.
local({
  or_else <- function(expr, fallback) tryCatch(expr, error = function(condition) fallback)
  has_binaries <- .Platform$pkgType != "source"
  binary_folder <- function() utils::contrib.url("", if (has_binaries) "binary" else "source")
  bioconductor <- function() as.character(tools:::.BioC_version_associated_with_R_version())

  facts <- list(
    version = as.character(getRversion()),
    home = normalizePath(R.home()),
    platform = R.version$platform,
    bin = R.home("bin"),
    library = .libPaths(),
    repository = setdiff(getOption("repos"), "@CRAN@"),
    binaryFolder = if (has_binaries) or_else(binary_folder(), NULL),
    bioconductorMirror = getOption("BioC_mirror"),
    bioconductorRelease = or_else(bioconductor(), NULL)
  )
  lines <- unlist(Map(function(key, values) sprintf("%s=%s", key, as.character(values)), names(facts), facts))
  writeLines(enc2utf8(c("", "<shinydesk-probe>", lines, "</shinydesk-probe>")), useBytes = TRUE)
})
