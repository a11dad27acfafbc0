import { SetupError } from '../../platform/setup-error.js';
import { isQuoted, QUOTES_ADVICE, readSecretVariable, type Variables } from '../../platform/variables.js';

/** A value that is wholly `${NAME}` stands for that variable, and `$${NAME}` for the text `${NAME}`. */
export function withVariable(text: string, variables: Variables): string {
  const [, escaped, name] = /^\$(\$?)\{(.*)\}$/.exec(text.trim()) ?? [];
  if (name === undefined) return text;
  if (escaped) return text.replace('$', '');
  if (!/^[a-z_]\w*$/i.test(name))
    throw new SetupError(`Write a variable as \${NAME} alone, with no default. For the text itself, start with $$.`);
  const value = readSecretVariable(Object.assign(Object.create(null), variables), name);
  if (value === undefined)
    throw new SetupError(`The variable ${name} is not set, or is empty. Set it, or ${name}_FILE.`);
  if (isQuoted(value)) throw new SetupError(`The variable ${name} cannot be used. ${QUOTES_ADVICE}`);
  return value;
}
