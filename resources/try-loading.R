# Loads each package in the file "names", and prints those that are fine or not there at all.
for (name in readLines("names")) {
  if (!nzchar(system.file(package = name)) || requireNamespace(name, quietly = TRUE)) {
    cat("\nfine: ", name, "\n", sep = "")
  }
}
