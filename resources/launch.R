# Starts the Shiny app in the working folder. The work is done by the files in launch/r, which only
# define things. They share one environment, and neither see nor touch the app's global one.
local({
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
  # R's own start-up script writes a space in this way.
  script <- gsub("~+~", " ", script, fixed = TRUE)
  launcher <- new.env(parent = baseenv())
  for (file in list.files(file.path(dirname(script), "launch", "r"), "^[a-z].*[.]R$", full.names = TRUE)) {
    sys.source(file, launcher, keep.source = FALSE)
  }
  launcher$main()
})
