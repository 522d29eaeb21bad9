\name{open_externally}
\alias{open_externally}
\title{Open a File or an Address}
\description{
Opens it in the user's own program, which stays open when the app ends. An app in a sandbox or a
container may open only web addresses, and documents after the user agrees.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
open_externally(target)
}
\arguments{
  \item{target}{A file, a folder or a web address.}
}
\value{
Invisibly, \code{TRUE}. It is \code{FALSE} if the user declines, and in a browser, where nothing happens.
}
\examples{
open_externally("https://www.r-project.org")
}
