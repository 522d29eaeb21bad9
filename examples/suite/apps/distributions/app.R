library(shiny)

sample_data <- data.frame(
  `Waiting (min)` = faithful$waiting,
  `Eruption (min)` = faithful$eruptions,
  check.names = FALSE
)

summarise_columns <- function(data) {
  each <- function(statistic) vapply(data, statistic, numeric(1), na.rm = TRUE)
  data.frame(
    Column = names(data),
    Values = vapply(data, function(column) sum(!is.na(column)), integer(1)),
    Minimum = each(min),
    Median = each(median),
    Mean = each(mean),
    Maximum = each(max)
  )
}

ui <- fluidPage(
  title = "Distributions",
  lang = "en",
  tags$head(tags$link(rel = "stylesheet", href = "style.css")),
  tags$header(
    img(src = "icon.svg", alt = ""),
    div(h1("Distributions"), textOutput("source"))
  ),
  sidebarLayout(
    sidebarPanel(
      width = 3,
      fileInput("upload", "Your own CSV file", accept = ".csv", placeholder = "No file"),
      selectInput("column", "Column", names(sample_data), selectize = FALSE),
      sliderInput("bins", "Bins", min = 5, max = 50, value = 24, ticks = FALSE),
      downloadButton("download", "Save summary", class = "btn-primary btn-block")
    ),
    mainPanel(
      width = 9,
      div(class = "sheet", plotOutput("plot", height = "360px")),
      div(class = "sheet", tableOutput("table"))
    )
  )
)

server <- function(input, output, session) {
  numbers <- reactive({
    if (is.null(input$upload)) return(sample_data)
    uploaded <- tryCatch(
      read.csv(input$upload$datapath, check.names = FALSE, fileEncoding = "UTF-8-BOM"),
      error = function(error) data.frame()
    )
    numeric_columns <- Filter(is.numeric, uploaded)
    validate(need(length(numeric_columns) > 0, "That file has no column of numbers."))
    numeric_columns
  })

  observeEvent(input$upload, updateSelectInput(session, "column", choices = names(numbers())))

  output$source <- renderText(
    if (is.null(input$upload)) "Old Faithful geyser, from R's datasets" else input$upload$name
  )

  output$plot <- renderPlot(res = 96, alt = "Histogram of the chosen column", {
    req(input$column %in% names(numbers()))
    values <- Filter(is.finite, numbers()[[input$column]])
    validate(need(length(unique(values)) > 1, "This column needs two different values."))
    breaks <- seq(min(values), max(values), length.out = input$bins + 1)
    bins <- hist(values, breaks, plot = FALSE)
    par(mar = c(4, 3, 1, 1), col.axis = "#475569", col.lab = "#475569", las = 1, cex = 0.85)
    plot(bins, main = NULL, xlab = input$column, ylab = NULL, axes = FALSE, col = NA, border = NA)
    abline(h = axTicks(2), col = "#e2e8f0")
    plot(bins, add = TRUE, col = "#6366f1", border = "white")
    axis(1, lwd = 0)
    axis(2, lwd = 0)
  })

  output$table <- renderTable(summarise_columns(numbers()), width = "100%")

  output$download <- downloadHandler(
    "summary.csv",
    function(file) write.csv(summarise_columns(numbers()), file, row.names = FALSE)
  )
}

shinyApp(ui, server)
