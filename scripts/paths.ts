import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = join(fileURLToPath(import.meta.url), '..', '..');
export const dist = join(root, 'dist');
export const command = join(dist, 'cradle.cjs');
export const demoMusic = join(root, 'resources', 'demo');
