# Starts the Shiny app in the working folder. The work is done by the files in launch/r, which only
# define things. They share one environment, and neither see nor touch the app's global one.
local({
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
  # R's own start-up script writes a space in this way.
  script <- gsub("~+~", " ", script, fixed = TRUE)
  launcher <- new.env(parent = baseenv())
  launcher$own_folder <- normalizePath(file.path(dirname(script), "launch", "r"))
  for (file in list.files(launcher$own_folder, "^[a-z].*[.]R$", full.names = TRUE)) {
    sys.source(file, launcher, keep.source = FALSE)
  }
  launcher$main()
})
