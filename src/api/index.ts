export { protectApi } from './protect.js';
export type { Caller, ProtectApiOptions, ProtectedApi } from './types.js';
