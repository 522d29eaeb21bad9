import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasFatalError, lastError } from './last-error.js';

const R_STACK = '  81: observe\n   1: runApp\n';
const TRACEBACK = 'Traceback (most recent call last):\n  File "app.py", line 8, in _\n    load()\n';

test.each([
  ['Listening on a port\n', undefined],
  [
    `Warning: Error in a: old\n${R_STACK}Warnung: Error in b: two\nlines\n${R_STACK}bye\n`,
    'Error in b: two\nlines',
  ],
  [
    `Warning in gzfile(file) :\n  no 'a.rds'\nWarning: Error in gzfile: closed\n${R_STACK}`,
    "Error in gzfile: closed\nWarning in gzfile(file) :\n  no 'a.rds'",
  ],
  [
    `${TRACEBACK}ValueError: no dose\napp.py:3: ReactiveWarning: Error in Effect: no dose\n`,
    'ValueError: no dose',
  ],
  [`${TRACEBACK}KeyError: 'x'\n'x'\n`.replaceAll('\n', '\r\n'), "KeyError: 'x'"],
  [`${TRACEBACK}OSError: gone`.replaceAll(/^/gm, 'preload error:'), 'OSError: gone'],
  [`${TRACEBACK}OSError: gone\n\n${TRACEBACK}SystemExit: 0\n`, 'OSError: gone'],
])('the error in %j', (output, error) => {
  expect(lastError(output)).toBe(error);
});

test.each([
  ['  81: observe\n  80: <observer:observeEvent(input$go)>\n   1: runApp\n', true],
  ['  48: readRDS\n  47: server [app.R#4]\n', true],
  ['Warning: Error in observe: no dose\n  1: runApp\n', true],
  ['  83: renderFunc\n  82: output$plot\n   1: runApp\n', false],
  [`${TRACEBACK}ValueError: no dose\nUnhandled error: no dose\n`, true],
  [`${TRACEBACK}    self.app.server(self.input, self.output, self)\nOSError: gone\n`, true],
  [`${TRACEBACK}ValueError: no dose\n`, false],
])('whether %j ended a session', (output, isFatal) => {
  expect(hasFatalError(output)).toBe(isFatal);
});

test('whatever an app prints, the error is short', () => {
  const piece = fc.oneof(
    fc.string({ maxLength: 600, size: 'max' }),
    fc.constantFrom('\n', TRACEBACK, '\nWarning: Error in f: ', R_STACK),
  );
  fc.assert(fc.property(fc.array(piece), (all) => (lastError(all.join('')) ?? '').length <= 1000));
});
