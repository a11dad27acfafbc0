import { readTextFile } from './files/text-file.js';
import { SetupError } from './setup-error.js';

const MAX_SECRET_FILE_BYTES = 16 * 1024;

export type Variables = Record<string, string | undefined>;

export const QUOTES_ADVICE: string =
  'The quotes around it are part of the value, as "docker run --env-file" leaves them. Remove them.';

export function isQuoted(text: string): boolean {
  return /^(".*"|'.*'|[“„].*[”“]|‘.*’)$/s.test(text.trim());
}

/** The value of `name`, or what is in the file that `name`_FILE names, as Docker and Kubernetes hand secrets over. */
export function readSecretVariable(variables: Variables, name: string): string | undefined {
  const value = variables[name]?.trim() ? variables[name] : undefined;
  const path = variables[`${name}_FILE`]?.trim();
  if (!path) return value;
  if (value) throw new SetupError(`Both ${name} and ${name}_FILE are set. Keep one.`);
  if (isQuoted(path)) throw new SetupError(`${name}_FILE is not valid. ${QUOTES_ADVICE}`);
  const label = `file that ${name}_FILE names`;
  let text: string;
  try {
    text = readTextFile(path, label, MAX_SECRET_FILE_BYTES).trim();
  } catch (error) {
    // The secret itself may have been given in place of its file's name.
    throw new SetupError((error as Error).message.replace(`${label} ${path}`, label));
  }
  if (!text) throw new SetupError(`The ${label} is empty. Put the value in it.`);
  return text;
}
