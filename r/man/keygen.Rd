\name{keygen}
\alias{keygen}
\title{Make the Key That Signs Updates}
\description{
Writes a private key to a new file, and prints the public key for \code{updates.public_key} in the
config. Give the file to \code{\link{export}} as \code{update_key}. No file is ever overwritten.
}
\usage{
keygen(file, verbose = TRUE)
}
\arguments{
  \item{file}{A new file for the private key, outside the app's folder and repository.}
  \item{verbose}{Whether to print the public key.}
}
\value{
Invisibly, a list with \code{file} and \code{publicKey}.
}
\examples{
\dontrun{
keygen("~/keys/my-app.key")
}
}
