\name{forget_secret}
\alias{forget_secret}
\title{Forget a Password}
\description{
Has \code{\link{get_secret}} ask again, for example after the database has refused the password.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
forget_secret(name)
}
\arguments{
  \item{name}{The secret's name.}
}
\value{
Invisibly, \code{TRUE}. It is \code{FALSE} if there was no such secret, and in a browser.
}
\examples{
forget_secret("DB_PASSWORD")
}
