# The profile of each R that builds or loads a package being installed. It takes the place of the
# user's, and undoes what an .Renviron may have done to the libraries.
.libPaths(strsplit(Sys.getenv("SHINYDESK_R_LIBS"), .Platform$path.sep, fixed = TRUE)[[1]])
