import { SetupError } from '../../../platform/setup-error.js';

/** A Firebase project's password hash parameters. The key and the separator are Base64. */
export interface HashConfig {
  signerKey: string;
  saltSeparator: string;
  rounds: number;
  memoryCost: number;
}

/** As Firebase's console shows it, or as the JSON of its API. `label` names it in a message. */
export function parseHashConfig(text: string, label: string): HashConfig {
  const part = (name: string, shape: string): string | undefined =>
    new RegExp(`${name}["']?\\s*[:=]\\s*["']?(${shape})`, 'i').exec(text)?.[1];
  const algorithm = part('algorithm', '\\w+') ?? 'SCRYPT';
  if (algorithm.toUpperCase() !== 'SCRYPT')
    throw new SetupError(`${label} is for another algorithm than SCRYPT, which is the only one that Firebase exports.`);
  const parts = {
    base64_signer_key: part('signer_?key', '[\\w+/-]{22,172}'),
    base64_salt_separator: part('salt_?separator', '[\\w+/-]*'),
    rounds: part('rounds', '\\d+'),
    mem_cost: part('mem(?:ory)?_?cost', '\\d+'),
  };
  const missing = Object.entries(parts).filter(([, value]) => value === undefined);
  if (missing.length > 0)
    throw new SetupError(
      `${label} lacks ${missing.map(([name]) => name).join(', ')}. Copy the whole of "Password hash parameters" from the Users tab of Firebase's console.`,
    );
  return {
    signerKey: parts.base64_signer_key ?? '',
    saltSeparator: parts.base64_salt_separator ?? '',
    rounds: Number(parts.rounds),
    memoryCost: Number(parts.mem_cost),
  };
}
