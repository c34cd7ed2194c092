import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { picturesOf } from '../../../../checker/show/pictures/pictures';
import { escapeMarkup } from '../../../../checker/show/pictures/render/markup';
import { escapeTex } from '../../../../checker/show/pictures/render/tex-text';
import { AWKWARD, found, oneLie, twin } from './witnesses';

const anyText = fc.string({
  unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
});
const text = fc.oneof(anyText, fc.string({ unit: 'binary-ascii' }));

describe('pictures', () => {
  it('in docs/twin.svg are what `check --n 11 --f 1 --out` writes', () => {
    const committed = readFileSync(join(__dirname, '../../../../docs/twin.svg'), 'utf8').replaceAll(
      '\r\n',
      '\n',
    );
    expect(committed).toBe(picturesOf(found({ n: 11, f: 1 }))['witness.svg']);
  });

  it('are the same each time', () => {
    for (const make of [() => twin({}, 11), () => oneLie({ name: 'lie', n: 3 })])
      expect(picturesOf(make())).toEqual(picturesOf(make()));
  });

  it('have a place for every shape', () => {
    const all = [
      twin({ cure: 0 }, 1),
      twin({ model: 'sasaki' }, 4),
      twin({ dwell: 100, read: 50 }, 2),
      oneLie({ name: '', n: 2 }),
    ];
    for (const pictures of all.map(picturesOf)) {
      expect(pictures['witness.svg'] + pictures['witness.tex']).not.toMatch(
        /NaN|Infinity|undefined|(width|height)="-/,
      );
    }
  });
});

describe("users' text", () => {
  const [awkward, plain] = [AWKWARD, 'x'.repeat(AWKWARD.length)].map((name) =>
    picturesOf(oneLie({ name, n: 3 })),
  );

  it.each(['witness.svg', 'witness.html'])('adds no element to %s', (name) => {
    const tags = (markup: string): Set<string> => new Set(markup.match(/<\/?\w+/g));
    expect(tags(awkward[name])).toEqual(tags(plain[name]));
    expect(awkward[name].split('</script').length).toBe(plain[name].split('</script').length);
    expect(awkward[name]).toContain('&#60;/script&#62;');
  });

  it('adds no command to witness.tex', () => {
    expect(awkward['witness.tex']).toContain('\\texttt{\\char92}bye');
    expect(awkward['witness.tex']).not.toMatch(/\\bye|[^\n -~]/);
  });

  it('in markup holds only what XML allows, and nothing that it reads as markup', () => {
    fc.assert(
      fc.property(text, (given) => {
        expect(escapeMarkup(given).replace(/&#\d+;/g, '')).not.toMatch(/[<>&"'\p{Cc}\p{Cs}\ufffe\uffff]/u);
      }),
    );
  });

  it('in TeX holds only known commands', () => {
    const known =
      /\\texttt\{\\char\d+\}|\\[#%&]|-\{\}|\$-\$|\$\\[A-Za-z]+\$|\\dots\{\}|\\[`'^~"rvc]\{[A-Za-z]\}/g;
    fc.assert(
      fc.property(text, (given) => {
        expect(escapeTex(given).replace(known, '')).not.toMatch(/[\\{}$&#^_%~]|[^ -~]/);
      }),
    );
  });

  it.each([
    ['-3δ/2', '$-$3$\\delta$/2'],
    ['⟨v0,0⟩', '$\\langle$v0,0$\\rangle$'],
    ['é--100%', "\\'{e}-{}-{}100\\%"],
    ['語', '[U+8A9E]'],
  ])('in TeX: %s', (given, escaped) => expect(escapeTex(given)).toBe(escaped));
});
