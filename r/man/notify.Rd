\name{notify}
\alias{notify}
\title{Show a Notification}
\description{
Shows one of the system's notifications. A click on it brings up the app.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
notify(message, title = NULL)
}
\arguments{
  \item{message}{What to say.}
  \item{title}{Its heading. The default is the app's name.}
}
\value{
Invisibly, \code{TRUE}. In a browser, and on a desktop that has no notifications, the message is shown
in the page and the value is \code{FALSE}.
}
\examples{
notify("The model has been fitted.")
}
