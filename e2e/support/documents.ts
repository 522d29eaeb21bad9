const chunk = (options: string, code: string) => `\`\`\`{r${options}}\n${code}\n\`\`\`\n\n`;
const INPUTS = 'textInput("name", "Name", "world")\nsliderInput("size", "Size", 1, 9, 5)';

/** Greets `#name` in `#greeting`, with the word from word.txt. It is rendered for each visit. */
export const LIVE_DOCUMENT = `---\ntitle: Live\nruntime: shiny\n---\n\n${chunk(
  '',
  `${INPUTS}\noutput$greeting <- renderText(paste(readLines("word.txt"), input$name))\ntextOutput("greeting")`,
)}`;

/** The same, rendered once. `header` is the line that says so. */
export const prerenderedDocument = (header = 'runtime: shiny_prerendered'): string =>
  `---\ntitle: Once\n${header}\n---\n\n` +
  chunk(' data, context="data"', 'word <- readLines("word.txt")') +
  chunk('', `${INPUTS}\ntextOutput("greeting")\nplot(1)`) +
  chunk(', context="server"', 'output$greeting <- renderText(paste(word, input$name))');
