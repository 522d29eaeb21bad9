import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { resources } from '../../../e2e/support/paths.js';
import { shinyPython } from '../../../e2e/support/python.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { Cleanup } from '../cleanup.js';
import { CallChannel } from './channel.js';
import { parseRequest, type CallResult, type ServerCall } from './messages.js';

/** A channel whose one call gives back its argument `value`. */
function echoingChannel() {
  const { log } = testContext().context;
  const [cleanup, calls] = [new Cleanup(log), [] as ServerCall[]];
  onTestFinished(() => cleanup.run());
  const answerCall = async (call: ServerCall) => {
    calls.push(call);
    if (call.name !== 'echo') throw new Error('Größe unknown');
    return call.attachment
      ? fs.promises.readFile(call.attachment, 'utf8')
      : (call.args.value as CallResult);
  };
  const home = path.join(tempFolder(), 'calls');
  const channel = new CallChannel(home, { isConfined: false }, { log, cleanup, answerCall });
  return { channel, calls, home };
}

const R = `
for (file in c("settings.R", "calls.R")) source(file.path(commandArgs(TRUE), "r", file))
open_channel()
values <- list(NULL, TRUE, FALSE, 1.5, "", "NA", "a\\"\\\\\\n\\u00fc\\U1F600", c("a", "", "b"), strrep("x", 30000))
for (value in values) stopifnot(identical(call_shell("echo", list(value = value)), value))
stopifnot(identical(call_shell("echo", list(value = character())), character()))
stopifnot(call_shell("echo", attachment = "sent.txt") == "sent", Sys.getenv("SHINYDESK_CALLS_KEY") == "")
stopifnot(tryCatch(call_shell("other"), error = conditionMessage) == "Gr\\u00f6\\u00dfe unknown")
stopifnot(!exists(".Random.seed"))`;

const PYTHON = `
import os, sys
sys.path.insert(0, os.path.join(sys.argv[1], "python"))
from shinydesk_launch.calls import ShellError, call_shell
for value in [None, True, False, 1.5, "", "a\\"\\\\\\n\\u00fc\\U0001F600", ["a", "", "b"], ["a"], []]:
    assert repr(call_shell("echo", {"value": value})) == repr(value)
assert call_shell("echo", attachment="sent.txt") == "sent" and "SHINYDESK_CALLS_KEY" not in os.environ
try:
    sys.exit(call_shell("other") or 1)
except ShellError as error:
    assert str(error) == "Gr\\u00f6\\u00dfe unknown"`;

test.each([
  ['R', R],
  ['Python', PYTHON],
])('%s gets each kind of answer, and leaves no file', async (language, script) => {
  const { channel, calls, home } = echoingChannel();
  const cwd = tempFolder({ script, 'sent.txt': 'sent' });
  const env = { ...process.env, ...channel.env, LC_ALL: 'C.UTF-8', PYTHONDONTWRITEBYTECODE: '1' };
  const command = language === 'R' ? 'Rscript' : await shinyPython();
  await promisify(execFile)(command, ['script', path.join(resources, 'launch')], { cwd, env });
  expect(calls.at(-1)?.name).toBe('other');
  expect(fs.readdirSync(home, { recursive: true })).toEqual(['app']);
});

test.runIf(process.platform !== 'win32')('no bad request or link is followed', async () => {
  const { channel, calls } = echoingChannel();
  const request = (fields = {}) =>
    JSON.stringify({ key: channel.env.SHINYDESK_CALLS_KEY, name: 'echo', args: {}, ...fields });
  const outside = tempFolder({ request: request(), diary: 'private' });
  const inFolder = (name: string) => path.join(channel.folder, name);
  const send = (id: string, content: string) => {
    fs.writeFileSync(inFolder('draft'), content);
    fs.renameSync(inFolder('draft'), inFolder(`${id}.request`));
  };
  const expectAnswer = (id: string, part: string) =>
    expect.poll(() => fs.readFileSync(inFolder(`${id}.answer`), 'utf8')).toContain(part);

  send('1', request({ key: 'guessed' }));
  send('2', request({ args: { value: 'x'.repeat(70_000) } }));
  send('3', request({ args: [] }));
  fs.symlinkSync(path.join(outside, 'request'), inFolder('4.request'));
  await expectAnswer('1', "lacks this launch's key");
  await expectAnswer('2', 'at most 64 KB');
  await expectAnswer('3', 'named arguments');
  await expectAnswer('4', 'not a plain file');
  expect(calls).toEqual([]);

  for (const name of ['5.file', '5.answer']) {
    fs.symlinkSync(path.join(outside, 'diary'), inFolder(name));
  }
  send('5', request({ args: { value: 'no attachment' } }));
  await expectAnswer('5', 'no attachment');
  expect(fs.readFileSync(path.join(outside, 'diary'), 'utf8')).toBe('private');
});

test('nothing without the key is a request', () => {
  const keyed = fc.jsonValue().map((key) => JSON.stringify({ key, name: 'echo', args: {} }));
  const isRefused = (request: string) => {
    expect(() => parseRequest(request, 'f'.repeat(64))).toThrow(/^The call /);
  };
  fc.assert(fc.property(fc.oneof(fc.string(), fc.json(), keyed), isRefused));
});
