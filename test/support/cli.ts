import { spawn } from 'node:child_process';
import { join } from 'node:path';

export { scratchFolder } from './scratch';

export const ROOT = join(__dirname, '..', '..');

/** Starts the built command as a process of its own, as a user would. */
export function start(args: string | string[], cwd = ROOT, env: Record<string, string> = {}) {
  const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
  const outside = Object.entries(process.env).filter(([name]) => !/^npm_|^NODE_EXTRA_CA_CERTS$/.test(name));
  const child = spawn(process.execPath, [join(ROOT, 'dist/checker/cli/main.js'), ...words], {
    cwd,
    env: { ...Object.fromEntries(outside), ...env },
  });
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (code) => resolve({ code, stdout, stderr })),
  );
  return { child, done };
}

export const mbcheck = (...args: Parameters<typeof start>) => start(...args).done;
