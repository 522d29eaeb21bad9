\name{set_taskbar_progress}
\alias{set_taskbar_progress}
\title{Show Progress on the Taskbar}
\description{
Fills the app's button on the taskbar or in the Dock. It shows at once, even while R is busy.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
set_taskbar_progress(value)
}
\arguments{
  \item{value}{A number from 0 to 1, or \code{NULL} to remove the bar.}
}
\value{
Invisibly, \code{TRUE}. In a browser nothing happens, and the value is \code{FALSE}.
}
\examples{
for (step in 1:4) set_taskbar_progress(step / 4)
set_taskbar_progress(NULL)
}
