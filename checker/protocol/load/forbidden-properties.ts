/** Properties that no protocol may touch. Written names are refused before it runs, computed ones as it runs. */

const REFLECTION = [
  'constructor',
  'prototype',
  '__proto__',
  '__defineGetter__',
  '__defineSetter__',
  '__lookupGetter__',
  '__lookupSetter__',
  'caller',
  'callee',
  'arguments',
];

const REBINDING = ['call', 'apply', 'bind'];

const LOCALE = ['toLocaleString', 'toLocaleLowerCase', 'toLocaleUpperCase', 'localeCompare'];

const REASONS = new Map<string, string>([
  ...REFLECTION.map((name) => [name, 'it leads to objects that the whole process shares'] as const),
  ...REBINDING.map((name) => [name, 'it can hide state in a function; call the function directly'] as const),
  ...LOCALE.map((name) => [name, "its result depends on the machine's locale"] as const),
]);

export function whyForbidden(property: string): string | undefined {
  const reason = REASONS.get(property);
  return reason && `the property ${property} is not allowed: ${reason}`;
}
