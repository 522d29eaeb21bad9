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
  # The name and the path of the user's file, however it came.
  own_file <- reactiveVal()
  use_path <- function(path) own_file(list(name = basename(req(path)), datapath = path))
  observeEvent(input$upload, own_file(input$upload))
  observeEvent(shinydesk::opened_file(), use_path(shinydesk::opened_file()))

  # In a browser these items do not appear, and the buttons do their work.
  shinydesk::add_menu_item("open", "Open CSV File...", "Ctrl+O")
  shinydesk::add_menu_item("save", "Save Summary As...", "Ctrl+S")
  observeEvent(input$open, use_path(shinydesk::choose_file("Open a CSV file", types = "csv")))
  observeEvent(input$save, {
    path <- req(shinydesk::choose_save_path("Save the summary", "summary.csv", types = "csv"))
    saved <- try(save_summary(path))
    shinydesk::notify(paste(basename(path), if (is.null(saved)) "has been saved." else "was not saved."))
  })

  numbers <- reactive({
    if (is.null(own_file())) return(sample_data)
    uploaded <- tryCatch(
      read.csv(own_file()$datapath, check.names = FALSE, fileEncoding = "UTF-8-BOM"),
      error = function(error) data.frame()
    )
    numeric_columns <- Filter(is.numeric, uploaded)
    validate(need(length(numeric_columns) > 0, "That file has no column of numbers."))
    numeric_columns
  })

  observeEvent(own_file(), {
    shinydesk::set_window_title(paste(own_file()$name, "- Distributions"))
    updateSelectInput(session, "column", choices = names(numbers()))
  })

  output$source <- renderText(
    if (is.null(own_file())) "Old Faithful geyser, from R's datasets" else own_file()$name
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

  save_summary <- function(file) write.csv(summarise_columns(numbers()), file, row.names = FALSE)
  output$download <- downloadHandler("summary.csv", save_summary)
}

shinyApp(ui, server)
