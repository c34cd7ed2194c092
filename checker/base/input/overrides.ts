import { InputError } from '../errors';

/** Values of parameters by key, as typed. */
export type Overrides = Readonly<Record<string, string>>;

/** The values of `--set`, each `KEY=VALUE` or several with commas between them. */
export function parseOverrides(given: readonly string[]): Overrides {
  const settings = new Map<string, string>();
  for (const entry of given.flatMap((text) => text.split(/,(?=[^,=]*=)/))) {
    const [key, value, extra] = entry.split('=').map((part) => part.trim());
    if (!key || !value || extra !== undefined) {
      throw new InputError(`--set takes KEY=VALUE, as in echo=7, not ${JSON.stringify(entry.slice(0, 40))}.`);
    }
    if ((settings.get(key) ?? value) !== value) {
      throw new InputError(`--set gives ${key} two values: ${settings.get(key)} and ${value}.`);
    }
    settings.set(key, value);
  }
  return Object.fromEntries(settings);
}
