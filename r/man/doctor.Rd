\name{doctor}
\alias{doctor}
\title{Report What This Computer Has}
\description{
Looks for R, Python, Electron, a container engine and the packaging tools.
}
\usage{
doctor(verbose = TRUE)
}
\arguments{
  \item{verbose}{Whether to print progress.}
}
\value{
Invisibly, a list. Each of its \code{checks} has \code{name}, \code{ok}, \code{detail} and, for a
lack, \code{remedy}.
}
\examples{
\dontrun{
doctor()
}
}
