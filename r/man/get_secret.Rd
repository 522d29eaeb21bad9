\name{get_secret}
\alias{get_secret}
\title{Ask Once for a Password}
\description{
Asks the user for a secret, and keeps it encrypted with the system's keychain, so that later launches
need not ask. Where there is no keychain, the question says so, and the secret is kept only until
the program is closed.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
get_secret(name, prompt = NULL)
}
\arguments{
  \item{name}{The secret's name within this app.}
  \item{prompt}{The question that the user sees.}
}
\value{
The secret, or \code{NULL} if the user cancels. In a browser and under \command{shinydesk verify}, it is
the environment variable \code{name}, or \code{NULL} if that is not set.
}
\examples{
password <- get_secret("DB_PASSWORD", "Enter your database password.")
}
