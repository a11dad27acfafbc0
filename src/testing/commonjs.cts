// For `require`. Jest's own cannot load ES modules, so this asks Node's, from outside Jest's sandbox.
import vm = require('node:vm');

const { getBuiltinModule } = vm.runInThisContext('process') as NodeJS.Process;
const kit: typeof import('./index.js', { with: { 'resolution-mode': 'import' }}) =
  getBuiltinModule('node:module').createRequire(__filename)('./testing.js');

export = kit;
