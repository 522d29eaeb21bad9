\name{check}
\alias{check}
\title{Check an App Without Starting It}
\description{
Validates an app and its config file, and lists the packages that it needs.
}
\usage{
check(appdir = ".", entry = NULL, all = FALSE, verbose = TRUE)
}
\arguments{
  \item{appdir}{The folder of the app or suite.}
  \item{entry}{Which of a project's apps to take: its folder or its file.}
  \item{all}{Whether to make a suite of all the project's apps.}
  \item{verbose}{Whether to print progress.}
}
\value{
Invisibly, a list. \code{ok} is \code{FALSE} if a problem is an error. Each of \code{problems} has
\code{severity}, \code{file}, \code{message} and often \code{line}. Each of \code{apps} has \code{id},
\code{type}, \code{strategy} and \code{packages}. \code{config} holds each setting.
}
\examples{
\dontrun{
check(example_app())$apps[[1]]$packages
}
}
