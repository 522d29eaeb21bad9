\name{data_dir}
\alias{data_dir}
\title{The App's Data Folder}
\description{
Gives a folder that the app can write to, and that lasts across launches and updates.
}
\usage{
data_dir()
}
\value{
The folder's path. In a browser it is a folder under \code{tools::R_user_dir("shinydesk")}, which all
visitors of the app share. Under Shinylive it lasts only as long as the page.
}
\examples{
save_settings <- function(settings) saveRDS(settings, file.path(data_dir(), "settings.rds"))
}
