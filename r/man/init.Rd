\name{init}
\alias{init}
\title{Write a Starter Config File}
\description{
Writes a config file with the usual settings into an app's folder. No file is ever overwritten.
}
\usage{
init(appdir = ".", workflow = FALSE, messages = NULL, verbose = TRUE)
}
\arguments{
  \item{appdir}{The folder of the app or suite.}
  \item{workflow}{Whether to write a GitHub Actions workflow too, which builds the app on each system.}
  \item{messages}{A language such as \code{"de"}. The words of the window are then written to a file,
    for you to translate.}
  \item{verbose}{Whether to print progress.}
}
\value{
Invisibly, a list whose \code{files} are the paths that were written.
}
\examples{
\dontrun{
init("my-app")
}
}
