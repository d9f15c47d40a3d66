// npm run test:e2e [-- PLAYWRIGHT ARGUMENTS]. Tests the last build.
import { runPlaywright } from './playwright.ts';

process.exitCode = await runPlaywright(process.argv.slice(2));
