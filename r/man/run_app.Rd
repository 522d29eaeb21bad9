\name{run_app}
\alias{run_app}
\title{Open an App in Its Own Window}
\description{
Opens a Shiny app as a desktop app, with this R and its libraries, and prints the app's output.
It returns when the window is closed. An interrupt closes the app.

RStudio's Addins menu does the same for the app that you are editing.
}
\usage{
run_app(appdir = ".", runtime_strategy = NULL, app = NULL, watch = FALSE,
  entry = NULL, all = FALSE, verbose = TRUE)
}
\arguments{
  \item{appdir}{The folder of the app or suite.}
  \item{runtime_strategy}{Where R or Python comes from: \code{"shinylive"}, \code{"system"}, \code{"bundled"},
    \code{"auto-download"} or \code{"container"}. \code{NULL} leaves it to the config file.}
  \item{app}{The id of one app of a suite.}
  \item{watch}{Whether to reload the app when one of its files changes.}
  \item{entry}{Which of a project's apps to take: its folder or its file.}
  \item{all}{Whether to make a suite of all the project's apps.}
  \item{verbose}{Whether to print progress.}
}
\value{
Invisibly, \code{NULL}.
}
\examples{
\dontrun{
run_app(example_app())
}
}
