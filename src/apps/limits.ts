export const MAX_APP_NAME_LENGTH = 100;
export const MAX_DESCRIPTION_LENGTH = 500;

// What the App Console lets one person make. A seed file is the operator's own, and is not held to these.
export const MAX_COMPANIES_PER_USER = 20;
export const MAX_MEMBERS_PER_COMPANY = 100;
export const MAX_APPS_PER_COMPANY = 100;
export const MAX_CLIENTS_PER_APP = 40;
export const MAX_LIST_LENGTH = 25;

export const MAX_LOGO_BYTES: number = 5 * 1024 * 1024;
export const MAX_LOGO_PIXELS = 25_000_000;
