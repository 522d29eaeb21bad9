import type { Command } from 'commander';
import { formatProblem } from '../config/problem.js';
import type { PermissionSummary } from '../packaging/permissions/report.js';
import type { AppChoice } from '../project/app-choice.js';
import { tellCaller } from './caller.js';
import type { CheckResult } from './check-project.js';
import { allOption, entryOption } from './options.js';

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('validate an app or a suite and list its packages, without starting anything')
    .argument('<dir>', 'the folder of the app or suite')
    .addOption(entryOption())
    .addOption(allOption())
    .option('--json', 'print the result as JSON')
    .action(async (dir: string, options: AppChoice & { json?: boolean }) => {
      const { checkProject } = await import('./check-project.js');
      const { result, permissions } = await checkProject(dir, options);
      console.log(options.json ? JSON.stringify(result, null, 2) : describe(result, permissions));
      tellCaller({ result });
      process.exitCode = result.ok ? 0 : 1;
    });
}

function describe(
  { problems, apps, notes = [] }: CheckResult,
  permissions?: PermissionSummary,
): string {
  const counts = ['error', 'warning'].flatMap((kind) => {
    const count = problems.filter(({ severity }) => severity === kind).length;
    return count === 0 ? [] : `${count} ${kind}${count === 1 ? '' : 's'}`;
  });
  return [
    ...notes,
    ...apps.map(
      (app) => `${app.id} (${app.type}, ${app.strategy}) needs ${app.packages.join(', ')}`,
    ),
    ...(permissions ? describePermissions(permissions) : []),
    ...problems.map(formatProblem),
    counts.length === 0 ? 'No problems found.' : `Found ${counts.join(' and ')}.`,
  ].join('\n');
}

const describePermissions = ({ allowed, limits }: PermissionSummary) => [
  'The app will be allowed:',
  ...allowed.map((line) => `  ${line}`),
  ...limits.map(({ target, key, message }) => `Limit (${target}): ${key} ${message}`),
];
