import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

test('every link in the docs leads to a file and a heading that exist', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchor = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-');
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, hash]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, target))) return [`${page}: ${link}`];
      const anchors = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchor(heading));
      return hash && !anchors.includes(hash) ? [`${page}: ${link}`] : [];
    }),
  );
  expect(broken).toEqual([]);
});
