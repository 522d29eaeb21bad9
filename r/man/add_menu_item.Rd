\name{add_menu_item}
\alias{add_menu_item}
\title{Add an Item to the Menu}
\description{
The input \code{id} counts the item's clicks, so observe it as you would a button. A second call with
the same \code{id} replaces the item.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
add_menu_item(id, label, shortcut = NULL, menu = "File", enabled = TRUE)
}
\arguments{
  \item{id}{The name of the input. Inside a module, it belongs to the module.}
  \item{label}{The item's text.}
  \item{shortcut}{Its keys, such as \code{"Ctrl+S"}. On macOS, Ctrl stands for Command.}
  \item{menu}{\code{"File"}, \code{"Help"}, or the name of a new menu.}
  \item{enabled}{Whether the item can be clicked.}
}
\value{
Invisibly, \code{TRUE}. In a browser nothing happens, and the value is \code{FALSE}.
}
\examples{
server <- function(input, output) {
  add_menu_item("refresh", "Refresh Data", "Ctrl+D")
  shiny::observeEvent(input$refresh, notify("The data is up to date."))
}
}
