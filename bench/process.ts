/** Runs one program under a cap, and measures the whole process. Needs Linux and GNU time. */
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratch } from './scratch';

export interface Cap {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Usage {
  readonly seconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
}

export interface Run extends Usage {
  /** Standard output. */
  readonly output: string;
  readonly errors: string;
  readonly code: number | null;
  /** The cap that ended it, if one did. */
  readonly capped?: 'time' | 'memory';
}

const POLL_MILLISECONDS = 100;

/** Resident memory is what is capped, since a limit on address space would mean something else for each tool. */
function residentOf(pidFile: string): { pid: number; megabytes: number } | undefined {
  try {
    const pid = Number.parseInt(readFileSync(pidFile, 'utf8'));
    const resident = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    return resident ? { pid, megabytes: Number(resident[1]) / 1024 } : undefined;
  } catch {
    // It has not started yet, or has just ended.
    return undefined;
  }
}

export function runCapped(command: readonly string[], cwd: string, cap: Cap): Promise<Run> {
  return inScratch(async (notes) => {
    const [pidFile, peakFile] = [join(notes, 'pid'), join(notes, 'peak')];
    const announced = ['sh', '-c', 'echo $$ > "$0"; exec "$@"', pidFile, ...command];
    const began = performance.now();
    const elapsed = (): number => (performance.now() - began) / 1000;
    const child = spawn('/usr/bin/time', ['-q', '-f', '%M', '-o', peakFile, ...announced], { cwd });
    let [output, errors] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));

    let capped: Run['capped'];
    const watch = setInterval(() => {
      const resident = residentOf(pidFile);
      if (!resident || capped) return;
      if (resident.megabytes > cap.megabytes) capped = 'memory';
      else if (elapsed() > cap.seconds) capped = 'time';
      if (capped) process.kill(resident.pid, 'SIGKILL');
    }, POLL_MILLISECONDS);
    const code = await new Promise<number | null>((resolve, reject) => {
      child.on('close', resolve).on('error', reject);
    }).finally(() => clearInterval(watch));

    const seconds = elapsed();
    return {
      output,
      errors,
      code,
      capped,
      seconds,
      megabytes: Number(readFileSync(peakFile, 'utf8')) / 1024,
    };
  });
}
