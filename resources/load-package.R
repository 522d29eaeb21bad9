# Loads the binary package named in the argument, to fail as the app would for want of a system
# library. Posit's portable R for macOS must first point the package at that R's own libraries.
# In one that we downloaded, DYLD_LIBRARY_PATH does that, without Apple's developer tools.
is_pointed <- nzchar(Sys.getenv("DYLD_LIBRARY_PATH"))
if (".portable" %in% search() && !is_pointed) get("fix_pkgs", ".portable")(lib = .libPaths()[1])
invisible(loadNamespace(commandArgs(trailingOnly = TRUE)))
