\name{remove_menu_item}
\alias{remove_menu_item}
\title{Remove an Item from the Menu}
\description{
Removes an item that \code{\link{add_menu_item}} has added.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
remove_menu_item(id)
}
\arguments{
  \item{id}{The name of the input. Inside a module, it belongs to the module.}
}
\value{
Invisibly, \code{TRUE}. It is \code{FALSE} if there was no such item, and in a browser.
}
\examples{
remove_menu_item("refresh")
}
