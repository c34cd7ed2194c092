#!/usr/bin/env node
import { run } from './run';

// A reader that has gone, as with `| head`, is no error, and the exit code still tells the verdict.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.exitCode = 2;
    if (stream === process.stdout) process.stderr.write(`error: cannot write the output: ${error.message}\n`);
  });
}

void run(process.argv.slice(2)).then((code) => {
  process.exitCode ??= code;
});
