import type { Files } from '../e2e/support/files.js';
import type { Language } from '../src/shared/states.js';
import { OUTPUT_COLOUR } from './screen-watch.js';

// Once the plot has its image, the whole page takes the output's colour.
const STYLE =
  `body:has(#plot img)::after { content: ''; background: ${OUTPUT_COLOUR}; ` +
  'position: fixed; inset: 0; z-index: 9999 }';

export const DASHBOARD_PYTHON_PACKAGES = ['shiny', 'pandas', 'matplotlib'];

/** Apps as people ship them: a theme, a filter, a plot and a table. */
export const DASHBOARDS: Record<Language, Files> = {
  r: {
    'app.R': `library(shiny)
library(bslib)
library(dplyr)
library(ggplot2)
library(DT)

ui <- page_fluid(
  theme = bs_theme(version = 5, primary = "#1f6f5c"),
  tags$style(HTML("${STYLE}")),
  titlePanel("Fuel use"),
  sidebarLayout(
    sidebarPanel(
      selectInput("drive", "Drive", c("f", "r", "4"), c("f", "r", "4"), multiple = TRUE),
      sliderInput("size", "Largest engine", 1, 7, 7)
    ),
    mainPanel(plotOutput("plot"), DTOutput("table"))
  )
)

server <- function(input, output) {
  cars <- reactive(filter(mpg, drv %in% input$drive, displ <= input$size))
  output$plot <- renderPlot(ggplot(cars(), aes(displ, hwy, colour = class)) + geom_point())
  output$table <- renderDT(summarise(group_by(cars(), manufacturer), hwy = mean(hwy)))
}

shinyApp(ui, server)
`,
  },
  python: {
    'requirements.txt': DASHBOARD_PYTHON_PACKAGES.join('\n'),
    'app.py': `import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from shiny import App, reactive, render, ui

random = np.random.default_rng(1)
sales = pd.DataFrame({"region": random.choice(list("NESW"), 500), "amount": random.gamma(4, 25, 500)})

page = ui.page_sidebar(
    ui.sidebar(
        ui.input_selectize("regions", "Regions", list("NESW"), selected=list("NESW"), multiple=True),
        ui.input_slider("bins", "Bins", 5, 50, 20),
    ),
    ui.tags.style(ui.HTML("${STYLE}")),
    ui.output_plot("plot"),
    ui.output_data_frame("table"),
    title="Sales",
)

def server(input, output, session):
    @reactive.calc
    def chosen():
        return sales[sales.region.isin(input.regions())]

    @render.plot
    def plot():
        figure, axes = plt.subplots()
        axes.hist(chosen().amount, bins=input.bins())
        return figure

    @render.data_frame
    def table():
        return chosen().groupby("region", as_index=False).amount.mean()

app = App(page, server)
`,
  },
};
