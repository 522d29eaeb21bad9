\name{set_unsaved}
\alias{set_unsaved}
\title{Mark the Window as Unsaved}
\description{
While the mark is set, the title bar shows it, and closing or reloading the window asks first.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
set_unsaved(unsaved = TRUE)
}
\arguments{
  \item{unsaved}{\code{TRUE} sets the mark, and \code{FALSE} removes it.}
}
\value{
Invisibly, \code{TRUE}. In a browser nothing happens, and the value is \code{FALSE}.
}
\examples{
set_unsaved(TRUE)
set_unsaved(FALSE)
}
