\name{choose_folder}
\alias{choose_folder}
\title{Choose a Folder}
\description{
Shows the system's dialog, and waits for the user.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
choose_folder(title = NULL, start = NULL)
}
\arguments{
  \item{title}{The dialog's title.}
  \item{start}{The folder or file at which the dialog starts.}
}
\value{
The folder's path. \code{NULL} if the user cancels, and in a browser.
}
\examples{
folder <- choose_folder("Where are the measurements?")
if (!is.null(folder)) list.files(folder)
}
