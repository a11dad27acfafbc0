/** What an authorization ends with, under the names that the protocol uses. */
export interface Answer {
  code?: string;
  access_token?: string;
  token_type?: 'bearer';
  expires_in?: number;
  scope?: string;
  state?: string;
  error?: string;
  error_description?: string;
  error_uri?: string;
}

export function failure(error: AuthorizeRequestErrorType, description: string): Answer {
  return { error, error_description: description };
}
