import { writeFileSync } from 'node:fs';
import { adminLibrary } from './admin-library.js';

for (const [path, text] of Object.entries(adminLibrary())) writeFileSync(path, text);
