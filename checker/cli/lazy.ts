/** Modules that are slow to load, and so are loaded only by the commands that need them. */
/* eslint-disable @typescript-eslint/no-require-imports */
export const lazy = {
  check: (): typeof import('./check') => require('./check'),
  bound: (): typeof import('./bound') => require('./bound'),
  prove: (): typeof import('./prove') => require('./prove'),
  replay: (): typeof import('./replay') => require('./replay'),
  init: (): typeof import('./init') => require('./init'),
  audit: (): typeof import('./audit') => require('./audit'),
  compile: (): typeof import('../protocol/load/compile') => require('../protocol/load/compile'),
  evaluate: (): typeof import('../protocol/load/evaluate') => require('../protocol/load/evaluate'),
  source: (): typeof import('../protocol/source') => require('../protocol/source'),
  save: (): typeof import('./save') => require('./save'),
};
