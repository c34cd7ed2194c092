/** The globals that a protocol may use. All others are refused. */
import ts from 'typescript';
import type { ProtocolProgram } from './program';
import { declarationOf, symbolOf } from './scope';
import { accessedName, isAccess, wrapped } from './syntax';

/** All that these can do is pure. */
const WHOLE = new Set(
  'undefined NaN Infinity Number String Boolean BigInt Array Map Set isFinite isNaN parseInt parseFloat'.split(
    ' ',
  ),
);

/** These may be used only as `Name.member`, so that no alias reaches their other members. */
const BY_MEMBER = new Map<string, readonly string[]>([
  ['Math', Object.getOwnPropertyNames(Math).filter((name) => name !== 'random')],
  ['Object', ['keys', 'values', 'entries', 'fromEntries', 'freeze', 'hasOwn', 'is']],
  ['JSON', ['stringify']],
]);

/** These may only be thrown. An error in hand would tell, by its stack, who is calling. */
const ERRORS = new Set(['Error', 'RangeError', 'TypeError']);

const CAUSES: readonly (readonly [names: string, cause: string])[] = [
  ['Date performance Temporal', 'it reads a clock; a protocol knows time only through its timers and rounds'],
  ['setTimeout setInterval setImmediate', 'it uses a real clock; declare a timer'],
  ['crypto Math.random', 'it is a source of randomness, and a handler must be deterministic'],
  ['console process fetch require module exports __dirname __filename', 'it gives access to I/O'],
  ['eval Function WebAssembly', 'it runs code that cannot be checked'],
  ['globalThis global window self', 'it is mutable state that the whole process shares'],
  ['Promise queueMicrotask', 'it is asynchronous, and a handler runs to its end within one instant'],
  ['Object.assign', 'it mutates its argument; write { ...old, ...changes }'],
  ['arguments', 'name the parameters, or use a rest parameter'],
];

function causeOf(name: string): string | undefined {
  return CAUSES.find(([names]) => names.split(' ').includes(name))?.[1];
}

function notAllowed(name: string): string {
  return `${name} is not allowed: ${causeOf(name) ?? 'it is not among the built-ins that are known to be pure'}`;
}

function isThrown(name: ts.Identifier): boolean {
  const { parent } = name;
  const isMade = (ts.isNewExpression(parent) || ts.isCallExpression(parent)) && parent.expression === name;
  return isMade && ts.isThrowStatement(wrapped(parent).parent);
}

export function globalRefusal(program: ProtocolProgram, name: ts.Identifier): string | undefined {
  const { text, parent } = name;
  if (WHOLE.has(text) || declarationOf(program, name)) return undefined;
  if (ERRORS.has(text))
    return isThrown(name) ? undefined : `${text} may only be used as \`throw new ${text}(…)\``;
  const members = BY_MEMBER.get(text);
  if (members) {
    const member = isAccess(parent) && parent.expression === name ? accessedName(parent) : undefined;
    if (member === undefined)
      return `${text} may only be used by a member's name, as in ${text}.${members[0]}`;
    return members.includes(member) ? undefined : notAllowed(`${text}.${member}`);
  }
  // A name that exists nowhere is a slip, which the type check explains better.
  const isSlip = !symbolOf(program, name)?.declarations && !(text in globalThis) && !causeOf(text);
  return isSlip ? undefined : notAllowed(text);
}
