import { describe, expect, it } from 'vitest';
import { tellViolation } from '../../../../checker/show/text/violation';
import { showProcesses } from '../../../../checker/witness/story/names';
import { storyOf } from '../../../../checker/witness/story/story';
import { checkCountable } from '../../../support/countable';
import { seeds } from '../../../support/soak';
import { checkRandomStories } from './random';
import { STORED, stored } from './traces';

const told = (name: string) => tellViolation(stored(name).trace);
const flowing = (name: string) => told(name).replace(/\s+/g, ' ');

describe('every number can be counted', () => {
  it.each(STORED)('in %s', (path) => {
    const { trace } = stored(path);
    const story = tellViolation(trace);
    checkCountable(trace, story);
    expect(story).toContain(`Moves are ${trace.system.moves}hronized`);
    expect(story.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  it('in random executions', () => {
    expect(checkRandomStories(seeds(8))).toEqual(
      expect.arrayContaining(['gap cured', 'lie misled', 'lie planted']),
    );
  });

  const { trace } = stored('witnesses/echo.json');
  const story = tellViolation(trace);
  it.each<[string, string | RegExp, string, string]>([
    ['a vote of a cured server is left out', /.*s4 to s10-s13.*\n/, '', 'the steps differ'],
    ['a forgery is left out', /.*s7 forges.*\n/, '', 'the steps differ'],
    ['a vote is too late', 's3 to s10-s13, r1: ⟨junk,100⟩', '$&, too late', 'the steps differ'],
    ['a vote is not in the tally', 's4 to s10-s13', 's4, s8 to s10-s13', 'the steps differ'],
    ['a row is miscounted', '7  s1-s7', '8  s1-s7', 'does not add up'],
    ['a server is in no row', /\n {2}no vote.*/, '', 'leaves out servers'],
    ['a reason is miscounted', '3 from hosts', '2 from hosts', 'does not add up'],
    ['a reason is left out', /4 from cured[^)]*\)/, 'others', 'the reasons and the tally differ'],
    ['a cured server is called a host', '4 from cured', '4 from hosts,', 'no step makes s1,s2,s3,s4 host'],
    ['the total is another', 'with 7', 'with 9', 'its tally has 7'],
    ['the quorum is another', /quorum of\s7/, 'quorum of 6', 'its tally has 7'],
    ['a count names nobody', /7 votes\s+\(s1-s7\)/, '7 votes', 'cannot be counted'],
  ])('and not if %s', (_, before, after, complaint) => {
    expect(story.replace(before, after)).not.toBe(story);
    expect(() => checkCountable(trace, story.replace(before, after))).toThrow(complaint);
  });
});

describe('a story', () => {
  it('opens with the cause and its tally, and says which pair wins a read', () => {
    const openings = told('witnesses/echo.json')
      .split('\n\n')
      .map((block) => block.split('\n')[0]);
    expect(openings[0]).toMatch(/^The first round to go wrong/);
    expect(openings[1]).toBe('The tally of s10-s13 as the maintenance round goes wrong: a quorum is 7 votes');
    expect(openings.at(-2)).toBe('The tally of r1: the newest pair with a quorum of 8 votes wins');
    expect(flowing('witnesses/echo.json')).toContain(
      'It rests on no tie. A tie would be a delay of exactly 0 or δ',
    );
  });

  it('tells the announcements that the first round to go wrong hears, and no others', () => {
    const heard = storyOf(stored('witnesses/gossip.json').trace).filter(({ text }) =>
      text.includes('announce'),
    );
    expect(heard.map(({ text }) => text)).toEqual(
      [
        's1 announces ⟨junk,100⟩',
        's2 announces ⟨junk,100⟩',
        's4-s9 announce ⟨v0,0⟩',
        's1 announces ⟨v0,0⟩',
        's3 announces ⟨junk,100⟩',
      ].map((text) => `${text}, heard by s6-s9`),
    );
  });

  it('never has a server send a pair before it gains it, though another sends the same earlier', () => {
    const texts = storyOf(stored('witnesses/order.json').trace).map(({ text }) => text);
    const at = (text: string) => texts.findIndex((one) => one.startsWith(text));
    expect(at('s3 to r1: ⟨v0,0⟩ ⟨junk,100⟩')).toBeGreaterThan(0);
    expect(at('s11-s13 to r1: ⟨v0,0⟩ ⟨junk,100⟩')).toBeGreaterThan(at('s11-s13: safe gains ⟨junk,100⟩'));
  });

  it('prints only the times that matter, in one notation, and keeps every exact time in its steps', () => {
    expect(told('witnesses/weights.json')).not.toMatch(/\.\d{3}/);
    expect(storyOf(stored('witnesses/weights.json').trace).some(({ time }) => /\.\d{4}/.test(time))).toBe(
      true,
    );
    expect(told('witnesses/gossip.json')).toMatch(/^ +-5\/2 {2}an agent takes s1$/m);
  });

  it('names the real servers that a weight stands for', () => {
    const weights = [50, 1, 1, 50, 1];
    expect([[0], [1], [1, 2], [0, 1, 3], [4, -2]].map((some) => showProcesses(some, { weights }))).toEqual([
      's1-s50',
      's51',
      's51, s52',
      's1-s51, s53-s102',
      's103, r1',
    ]);
  });
});
