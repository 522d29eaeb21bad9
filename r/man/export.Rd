\name{export}
\alias{export}
\title{Build an App's Installer}
\description{
Builds what you hand to the app's users. An argument beats the config file. If the export fails
or is interrupted, \code{destdir} stays as it was.
}
\usage{
export(appdir, destdir, app_name = NULL, app_type = NULL,
  runtime_strategy = NULL, sign = NULL, platform = NULL, arch = NULL,
  icon = NULL, overwrite = TRUE, build = TRUE, run_after = FALSE,
  open_after = FALSE, verbose = TRUE, target = NULL, electron_dist = NULL,
  entry = NULL, all = FALSE, update_key = NULL)
}
\arguments{
  \item{appdir}{The folder of the app or suite.}
  \item{destdir}{A new or empty folder, or one that an earlier export made.}
  \item{app_name}{The name that people see. Unless the config sets \code{app.slug}, it also gives
    the app's identity, so keep it the same from one version to the next.}
  \item{app_type}{\code{"r-shiny"} or \code{"py-shiny"}. It is detected by default.}
  \item{runtime_strategy}{Where R or Python comes from: \code{"shinylive"}, \code{"system"}, \code{"bundled"},
    \code{"auto-download"} or \code{"container"}. \code{NULL} leaves it to the config file.}
  \item{sign}{Whether to sign the app. \code{NULL} leaves it to the config file.}
  \item{platform}{Any of \code{"win"}, \code{"mac"} and \code{"linux"}.}
  \item{arch}{Any of \code{"x64"} and \code{"arm64"}.}
  \item{icon}{The path of the app's icon.}
  \item{overwrite}{Whether to replace an earlier export in \code{destdir}. No other file is ever replaced.}
  \item{build}{\code{FALSE} makes only the program's folder, and no installer.}
  \item{run_after}{Whether to open \code{appdir} with \code{\link{run_app}} afterwards.}
  \item{open_after}{Whether to show \code{destdir} in the file manager afterwards.}
  \item{verbose}{Whether to print progress.}
  \item{target}{What to build, such as \code{"nsis"}, \code{"dmg"}, \code{"appimage"}, \code{"zip"} or \code{"dir"}.}
  \item{electron_dist}{An unpacked Electron to ship, in place of the official download.}
  \item{entry}{Which of a project's apps to take: its folder or its file.}
  \item{all}{Whether to make a suite of all the project's apps.}
  \item{update_key}{The files of the private keys, from \code{\link{keygen}}, that sign the update feed.}
}
\value{
Invisibly, a list. Each of \code{artifacts} has \code{target} and \code{path}, and \code{leftOut}
names the files that were not shipped. \code{sizes} tells where the installed bytes go.
A failure raises an error of class \code{shinydesk_error}.
}
\examples{
\dontrun{
export(example_app(), tempfile(), app_name = "My First App")
}
}
