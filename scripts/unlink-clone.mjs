// To prepare a global install from a git URL, npm installs its temporary clone globally too. That replaces the folder of
// the real install, dependencies and all, with a link to the clone, which is then deleted. This puts the folder back.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

export function unlinkClone() {
  const clone = realpathSync('.');
  if (!basename(clone).startsWith('git-clone')) return;
  const { name, packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const target = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), name);
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== clone) return;
  unlinkSync(target);
  mkdirSync(target);
  for (const [path, { dev }] of Object.entries(packages)) {
    if (path !== '' && !dev && existsSync(path)) cpSync(path, join(target, path), { recursive: true });
  }
}
