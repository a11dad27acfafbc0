// The limits that a rule holds and a message names.

export const MAX_PASSWORD_LENGTH = 256;
export const MAX_EMAIL_LENGTH = 254;
export const MAX_ACCOUNT_ID_LENGTH = 255;
export const MAX_NAME_LENGTH = 100;
export const MAX_POSTAL_CODE_LENGTH = 20;
export const MAX_PASSKEYS = 20;
export const MAX_URL_LENGTH = 1024;
export const MAX_DOCUMENT_URL_LENGTH = 512;
export const MAX_STATE_LENGTH = 8192;
export const MAX_APP_NAME_LENGTH = 100;
export const MAX_DESCRIPTION_LENGTH = 500;
export const MAX_CONSENT_NOTE_LENGTH = 200;
export const MAX_REVIEW_TEXT_LENGTH = 2000;
export const MAX_RATE = 100_000_000;
export const MAX_CLIENT_KEYS = 10;
export const MAX_KEY_SET_BYTES: number = 32 * 1024;

// What the App Console lets one person make. A seed file is the operator's own, and is not held to these.
export const MAX_COMPANIES_PER_USER = 20;
export const MAX_MEMBERS_PER_COMPANY = 100;
export const MAX_APPS_PER_COMPANY = 100;
export const MAX_CLIENTS_PER_APP = 40;
export const MAX_LIST_LENGTH = 25;

export const MAX_LOGO_BYTES: number = 5 * 1024 * 1024;
export const MAX_LOGO_PIXELS = 25_000_000;

/** After this the doctor and the operator's pages ask for a new one. */
export const MAX_BACKUP_AGE_IN_DAYS = 7;
