\name{choose_file}
\alias{choose_file}
\title{Choose a File to Open}
\description{
Shows the system's dialog, and waits for the user. The file is not copied.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
choose_file(title = NULL, start = NULL, types = NULL, multiple = FALSE)
}
\arguments{
  \item{title}{The dialog's title.}
  \item{start}{The folder or file at which the dialog starts.}
  \item{types}{The extensions to offer, as in \code{c("csv", "txt")}, or named groups of them, as in
    \code{list(Tables = c("csv", "xlsx"))}.}
  \item{multiple}{Whether the user may choose several files.}
}
\value{
The path or paths. \code{NULL} if the user cancels, and in a browser.
}
\examples{
path <- choose_file("Open a table", types = "csv")
if (!is.null(path)) read.csv(path)
}
