import type { AccountPolicy } from '../../accounts/deps.js';
import type { PasswordProblem } from '../../accounts/passwords/policy.js';
import type { NameProblem, PostalCodeProblem } from '../../accounts/profile-fields.js';
import type { EmailProblem } from '../../platform/email-address.js';
import {
  MAX_EMAIL_LENGTH,
  MAX_NAME_LENGTH,
  MAX_PASSWORD_LENGTH,
  MAX_POSTAL_CODE_LENGTH,
} from '../../platform/limits.js';
import type { Catalogue } from '../../text/catalogue.js';

type FieldProblem = NameProblem | EmailProblem | PostalCodeProblem | 'emailTaken';

export function fieldProblemsOf({ fields: { problems } }: Catalogue): Record<FieldProblem, string> {
  return {
    ...problems,
    nameTooLong: problems.tooLong({ max: MAX_NAME_LENGTH }),
    emailTooLong: problems.emailTooLong({ max: MAX_EMAIL_LENGTH }),
    postalCodeTooLong: problems.tooLong({ max: MAX_POSTAL_CODE_LENGTH }),
  };
}

export function passwordProblemsOf(
  { fields: { problems } }: Catalogue,
  policy: AccountPolicy,
): Record<PasswordProblem, string> {
  return {
    passwordTooShort: problems.passwordTooShort({ min: policy.passwordMinLength }),
    passwordTooLong: problems.passwordTooLong({ max: MAX_PASSWORD_LENGTH }),
    passwordCommon: problems.passwordCommon,
  };
}
