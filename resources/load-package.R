# Loads the binary package named in the argument, to fail as the app would for want of a system
# library. Posit's portable R for macOS must first point the package at that R's own libraries.
if (".portable" %in% search()) get("fix_pkgs", ".portable")(lib = .libPaths()[1])
invisible(loadNamespace(commandArgs(trailingOnly = TRUE)))
