# The peer for page_speed.py: the least Shiny app that shows epiR's table as one types.
suppressMessages({
  library(shiny)
  library(epiR)
})

ui <- fluidPage(
  numericInput("tp", "TP", 30), numericInput("fp", "FP", 5),
  numericInput("fn", "FN", 10), numericInput("tn", "TN", 95),
  textOutput("lead"), tableOutput("measures")
)

server <- function(input, output) {
  output$lead <- renderText(paste0("the test found ", input$tp, "."))
  output$measures <- renderTable({
    req(input$tp)
    summary(epi.tests(c(input$tp, input$fp, input$fn, input$tn)))
  })
}

port <- httpuv::randomPort()
cat(sprintf("http://127.0.0.1:%d\n", port))
flush(stdout())
runApp(shinyApp(ui, server), port = port, quiet = TRUE)
