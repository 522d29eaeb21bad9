\name{choose_save_path}
\alias{choose_save_path}
\title{Choose Where to Save}
\description{
Shows the system's save dialog, and waits for the user. The app then writes the file itself.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
choose_save_path(title = NULL, start = NULL, types = NULL)
}
\arguments{
  \item{title}{The dialog's title.}
  \item{start}{The name or path to suggest.}
  \item{types}{The extensions to offer, as in \code{c("csv", "txt")}, or named groups of them, as in
    \code{list(Tables = c("csv", "xlsx"))}.}
}
\value{
The path to write to. \code{NULL} if the user cancels, and in a browser.
}
\examples{
path <- choose_save_path(start = "cars.csv", types = "csv")
if (!is.null(path)) write.csv(cars, path)
}
