import { writeFileSync } from 'node:fs';
import { adminLibrary } from './admin-library.js';
import { messageTypes } from './languages.js';

for (const [path, text] of Object.entries({ ...adminLibrary(), ...messageTypes() })) writeFileSync(path, text);
