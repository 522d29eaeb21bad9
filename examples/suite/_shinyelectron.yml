app:
  name: Data Workbench
  slug: data-workbench
  version: 1.0.0
  description: Two small Shiny apps, one in R and one in Python.

build:
  runtime_strategy: system

desktop:
  bridge: true

window:
  width: 1100
  height: 760

apps:
  - id: distributions
    name: Distributions
    description: See the shape of any column of a CSV file, and save its summary.
    path: apps/distributions
    type: r-shiny
    icon: apps/distributions/www/icon.svg
  - id: trends
    name: Trends
    description: Smooth a noisy series with a moving average, and save the result.
    path: apps/trends
    type: py-shiny
    icon: apps/trends/www/icon.svg
