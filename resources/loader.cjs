// Stands in for Electron's default app: it opens the app whose folder is the first plain argument.
const path = require('node:path');

require(path.resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-'))));
