\name{is_desktop}
\alias{is_desktop}
\title{Is the App on the Desktop?}
\description{
Tells whether the app runs in shinydesk's window and can reach the desktop. Use it to offer a native
dialog there, and an upload elsewhere.
}
\usage{
is_desktop()
}
\value{
\code{TRUE} or \code{FALSE}. It is \code{FALSE} in a browser, in RStudio, under Shinylive, and
without \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\examples{
is_desktop()
}
