# Runs while an image is built. Installs what packages.dcf lists and the base image lacks.
options(warn = 1, timeout = 600)
if (nzchar(Sys.which("make"))) options(Ncpus = parallel::detectCores())

fields <- c("Name", "Minimum", "Exact", "Optional", "Archive", "Subdir", "Path", "Bioconductor")
wanted <- as.data.frame(read.dcf("packages.dcf", fields), stringsAsFactors = FALSE)
rownames(wanted) <- wanted$Name

# A base such as rocker's names the part of Posit's mirror whose binaries suit it.
base_binaries <- utils::head(grep("/__linux__/[^/]+/[^/]+/?$", getOption("repos"), value = TRUE), 1)

# CRAN, and Posit's mirror under any other address, would send sources or unsuitable binaries.
with_binaries <- function(repos) {
  if (length(base_binaries) == 0) return(repos)
  repos <- sub("/+$", "", repos)
  is_cran <- grepl("^https?://(cloud\\.r-project\\.org|cran\\.(r-project\\.org|rstudio\\.com))$", repos, TRUE)
  is_posit <- grepl("^https://(packagemanager\\.(posit\\.co|rstudio\\.com)|p3m\\.dev)/cran/", repos)
  suitable <- file.path(dirname(base_binaries), ifelse(is_cran, "latest", basename(repos)))
  unique(ifelse(is_cran | is_posit, suitable, repos))
}

repositories <- function() {
  repos <- with_binaries(readLines("repositories.txt"))
  if (length(repos) == 0) repos <- sub("^@CRAN@$", "https://cloud.r-project.org", getOption("repos"))
  release <- stats::na.omit(wanted$Bioconductor)[1]
  if (is.na(release)) return(repos)
  if (release == "matching") release <- format(tools:::.BioC_version_associated_with_R_version())
  parts <- c("bioc", "data/annotation", "data/experiment")
  c(repos, sprintf("https://bioconductor.org/packages/%s/%s", release, parts))
}
options(repos = repositories())

fits <- function(name) {
  description <- system.file("DESCRIPTION", package = name)
  if (!nzchar(description)) return(FALSE)
  version <- package_version(read.dcf(description, "Version")[1])
  row <- wanted[match(name, wanted$Name), ]
  (is.na(row$Minimum) || version >= row$Minimum) && (is.na(row$Exact) || version == row$Exact)
}

download_first <- function(urls, name) {
  file <- tempfile(fileext = ".tar.gz")
  for (url in urls) {
    status <- try(suppressWarnings(download.file(url, file, quiet = TRUE, mode = "wb")), TRUE)
    if (identical(status, 0L)) return(file)
  }
  stop("The package ", name, " is not at ", toString(urls), call. = FALSE)
}

# The folder of a package that has an origin of its own, or an exact version.
source_folder <- function(row) {
  path <- row$Path
  if (!is.na(row$Archive)) path <- download_first(row$Archive, row$Name)
  if (is.na(path)) {
    file <- sprintf("%s_%s.tar.gz", row$Name, row$Exact)
    places <- c(file, file.path("Archive", row$Name, file))
    path <- download_first(t(outer(contrib.url(getOption("repos")), places, file.path)), row$Name)
  }
  if (dir.exists(path)) return(path)
  unpacked <- tempfile()
  untar(path, exdir = unpacked)
  file.path(list.dirs(unpacked, recursive = FALSE)[1], if (is.na(row$Subdir)) "." else row$Subdir)
}

needs_of <- function(folder) {
  text <- read.dcf(file.path(folder, "DESCRIPTION"), c("Depends", "Imports", "LinkingTo"))
  setdiff(trimws(sub("\\(.*", "", unlist(strsplit(stats::na.omit(c(text)), ",")))), c("R", ""))
}

# pak knows which system libraries a package needs. Where it is not to be had, they are the
# author's to list.
install_system_libraries <- function(names) {
  available <- rownames(available.packages())
  if (!any(names %in% available)) return()
  if (length(base_binaries) == 0 && !"pak" %in% available) return()
  helper <- tempfile()
  dir.create(helper)
  # From source, pak itself needs system libraries.
  install.packages("pak", helper, c(base_binaries, if (length(base_binaries) == 0) getOption("repos")))
  pak <- loadNamespace("pak", lib.loc = helper)
  needed <- pak$pkg_sysreqs(intersect(names, available))$packages$system_packages
  writeLines(unique(as.character(unlist(needed))), file.path(helper, "list"))
  system2("sh", c("install-system-packages.sh", file.path(helper, "list")))
}

has_origin <- !is.na(wanted$Path) | !is.na(wanted$Archive)
is_lacking <- has_origin | !vapply(wanted$Name, fits, TRUE)
is_pinned <- is_lacking & (has_origin | !is.na(wanted$Exact))
folders <- sapply(wanted$Name[is_pinned], function(name) source_folder(wanted[name, ]), simplify = FALSE)

# Installs pinned packages after what they need, and all others from the repositories.
install <- function(names) {
  for (name in names) {
    folder <- folders[[name]]
    if (is.null(folder)) next
    folders[[name]] <<- NULL
    install(needs_of(folder))
    if (tools::Rcmd(c("INSTALL", shQuote(folder))) != 0 && is.na(wanted[name, "Optional"])) {
      stop("The package ", name, " could not be installed.", call. = FALSE)
    }
  }
  lacking <- setdiff(Filter(Negate(fits), names), wanted$Name[is_pinned])
  if (length(lacking) > 0) install.packages(lacking)
}

if (any(is_lacking)) {
  try(install_system_libraries(c(wanted$Name[is_lacking], unlist(lapply(folders, needs_of)))))
  install(wanted$Name[is_lacking])
}

# install.packages() only warns when it fails.
works <- function(name) fits(name) && requireNamespace(name)
broken <- Filter(Negate(works), wanted$Name[is_lacking & is.na(wanted$Optional)])
if (length(broken) > 0) {
  stop(
    "These packages could not be installed: ", toString(broken), ". Check their names, ",
    "dependencies.r.repos and dependencies.system_packages.",
    call. = FALSE
  )
}
