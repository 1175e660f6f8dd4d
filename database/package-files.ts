import { createRequire } from 'node:module';
import path from 'node:path';

const root = path.dirname(createRequire(import.meta.url).resolve('fsa/package.json'));

/** A file that ships with the package, whether this code runs from source or from `dist`. */
export const packageFile = (...parts: string[]): string => path.join(root, ...parts);
