linters <- list(
  lintr::assignment_linter(),
  lintr::equals_na_linter(),
  lintr::line_length_linter(110L),
  lintr::seq_linter(),
  lintr::T_and_F_symbol_linter(),
  lintr::trailing_whitespace_linter(),
  lintr::vector_logic_linter()
)
found <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint, linters = linters)
for (lints in found[lengths(found) > 0]) print(lints)
quit(status = as.integer(any(lengths(found) > 0)))
