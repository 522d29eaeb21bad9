\name{set_window_title}
\alias{set_window_title}
\title{Set the Window's Title}
\description{
Replaces the app's name in the title bar, for example with the name of the open file.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
set_window_title(title)
}
\arguments{
  \item{title}{The title, or \code{NULL} for the app's name.}
}
\value{
Invisibly, \code{TRUE}. In a browser nothing happens, and the value is \code{FALSE}.
}
\examples{
set_window_title("survey.csv")
}
