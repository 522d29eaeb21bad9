\name{example_app}
\alias{example_app}
\title{Get an Example App}
\description{
Copies an example into a folder of its own, where you can run it and change it.
}
\usage{
example_app(name = c("r", "python", "suite"), destdir = NULL)
}
\arguments{
  \item{name}{Which example: an R app, a Python app, or a suite of both.}
  \item{destdir}{A new folder. The default is a temporary one.}
}
\value{
The path of the copy.
}
\examples{
list.files(example_app())
}
