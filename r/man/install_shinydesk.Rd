\name{install_shinydesk}
\alias{install_shinydesk}
\title{Set Up shinydesk}
\description{
Downloads what shinydesk needs and this computer lacks into the user's cache folder, and checks
each download against a checksum. That is Node, unless version 20 or later is installed, and a
fixed set of npm packages. Call it once, and again after you update this package. An install that
fails or is interrupted leaves nothing half made.

The environment variable \env{SHINYDESK_CACHE} moves the cache, and \env{SHINYDESK_NODE} names a
Node to use. Behind a proxy, set \env{https_proxy}. \env{NPM_CONFIG_REGISTRY} names a mirror of
the npm registry.
}
\usage{
install_shinydesk(ask = interactive(), index = NULL, verbose = TRUE)
}
\arguments{
  \item{ask}{Whether to ask before anything is downloaded.}
  \item{index}{The address of a mirror of the Python package index, from which Node comes. The
    default is the index that pip is set to use.}
  \item{verbose}{Whether to print progress.}
}
\value{
Invisibly, \code{TRUE}, or \code{FALSE} if you declined.
}
\examples{
\dontrun{
install_shinydesk()
}
}
