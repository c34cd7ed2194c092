import { defineConfig } from 'vitest/config';
import quick from '../vitest.config.mts';

export default defineConfig({ test: { ...quick.test, include: ['test/**/*.soak.ts'] } });
