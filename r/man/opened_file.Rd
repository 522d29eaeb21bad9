\name{opened_file}
\alias{opened_file}
\title{The File That the App Was Opened With}
\description{
Gives the latest file that the user has opened with the app, for example by a double click. Like an
input, it is read inside a reactive expression, which runs again for each new file.
\code{desktop.file_associations} in \file{shinydesk.yml} lists the app's file types.
}
\usage{
opened_file()
}
\value{
The path. \code{NULL} while there is none, and in a browser.
}
\examples{
server <- function(input, output) {
  output$rows <- shiny::renderTable(read.csv(shiny::req(opened_file())))
}
}
