\name{reveal_file}
\alias{reveal_file}
\title{Show a File in the File Manager}
\description{
Opens the folder that holds a file, with the file selected. An app in a sandbox or a container may
reveal only what the user has chosen in a dialog.

It needs \code{bridge: true} under \code{desktop} in \file{shinydesk.yml}.
}
\usage{
reveal_file(path)
}
\arguments{
  \item{path}{A file or a folder.}
}
\value{
Invisibly, \code{TRUE}. In a browser nothing happens, and the value is \code{FALSE}.
}
\examples{
reveal_file(tempdir())
}
