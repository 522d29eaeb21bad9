import { expect, test } from 'vitest';
import { outlivingLaunch } from './outliving-script.js';

test.each(['linux', 'darwin'] as const)('on %s the script leaves our process group', (platform) => {
  expect(outlivingLaunch(platform, '/r/dog', ['a b', ''], {})).toEqual({
    command: '/bin/sh',
    args: ['/r/dog.sh', 'a b', ''],
    options: { env: {}, cwd: '/', detached: true },
  });
});

test('on Windows PowerShell is a grandchild with a console, and no path is in its command', () => {
  const env = { SYSTEMROOT: 'D:\\Win', PSModulePath: 'of version 7' };
  const { command, args, options } = outlivingLaunch('win32', 'C:\\R&D\\dog', ['', '%TMP%'], env);
  expect(command).toBe('D:\\Win\\System32\\cmd.exe');
  expect(args.at(-1)).toMatch(
    /^""%SHINYDESK_WORD_0%" [-\w ]+ -File "%SHINYDESK_WORD_1%" "" "%SHINYDESK_WORD_3%""$/,
  );
  expect(options.detached).toBeUndefined();
  expect(options.env).toEqual({
    SYSTEMROOT: 'D:\\Win',
    SHINYDESK_WORD_0: 'D:\\Win\\System32\\WindowsPowerShell\\v1.0\\powershell.exe',
    SHINYDESK_WORD_1: 'C:\\R&D\\dog.ps1',
    SHINYDESK_WORD_2: '',
    SHINYDESK_WORD_3: '%TMP%',
  });
});
