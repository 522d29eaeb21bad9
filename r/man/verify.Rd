\name{verify}
\alias{verify}
\title{Test That an App Starts}
\description{
Starts each app unattended, waits until its first outputs have rendered, and closes it.
}
\usage{
verify(appdir = ".", runtime_strategy = NULL, app = NULL, screenshot = NULL,
  entry = NULL, all = FALSE, verbose = TRUE)
}
\arguments{
  \item{appdir}{The folder of the app or suite, or an exported program.}
  \item{runtime_strategy}{Where R or Python comes from: \code{"shinylive"}, \code{"system"}, \code{"bundled"},
    \code{"auto-download"} or \code{"container"}. \code{NULL} leaves it to the config file.}
  \item{app}{The id of one app of a suite.}
  \item{screenshot}{A PNG file that takes a picture of the app.}
  \item{entry}{Which of a project's apps to take: its folder or its file.}
  \item{all}{Whether to make a suite of all the project's apps.}
  \item{verbose}{Whether to print progress.}
}
\value{
Invisibly, a list. \code{ok} says whether all apps passed. Each of \code{apps} has \code{id},
\code{ok}, \code{ms} and, if it failed, \code{error}. When nothing can be started, an error of
class \code{shinydesk_error} is raised.
}
\examples{
\dontrun{
stopifnot(verify(example_app())$ok)
}
}
