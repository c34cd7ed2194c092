/** Runs one command line, and turns whatever goes wrong into a message and an exit code. */
import { CommanderError } from 'commander';
import { ProtocolError } from '../../model/protocol';
import { InputError } from '../base/errors';
import { EXIT } from './exit';
import { refuseSwallowedFlags } from './npm';
import { makeProgram } from './program';
import { complain, printJson } from './terminal';

function messageOf(error: unknown): string | undefined {
  if (error instanceof CommanderError) {
    const hint =
      error.code === 'commander.excessArguments' ? ' A value goes after its flag, as in --n 13.' : '';
    return error.message.replace(/^error: /, '').replace(/\n/g, ' ') + hint;
  }
  return error instanceof InputError || error instanceof ProtocolError ? error.message : undefined;
}

export async function run(argv: readonly string[]): Promise<number> {
  let code: number = EXIT.ok;
  const program = makeProgram((result) => (code = result));
  try {
    refuseSwallowedFlags(program, argv, process.env);
    await program.parseAsync(argv.length === 0 ? ['--help'] : argv, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.ok;
    const message = messageOf(error);
    const defect = `mbcheck has a defect; please report it with this command. ${String(error)}`;
    complain(message ?? defect);
    if (argv.includes('--json')) printJson({ format: 1, error: message ?? defect });
    return message === undefined ? EXIT.defect : EXIT.badInput;
  }
}
