// Voice assistants that link to an account through a web client.

export interface Assistant {
  /** The maker's id for the skill or the project completes each of these. */
  returnUrlStarts: string[];
}

export const assistants = {
  alexa: {
    returnUrlStarts: ['pitangui.amazon.com', 'layla.amazon.com', 'alexa.amazon.co.jp'].map(
      (host) => `https://${host}/api/skill/link/`,
    ),
  },
  googleHome: {
    returnUrlStarts: ['oauth-redirect', 'oauth-redirect-sandbox'].map(
      (name) => `https://${name}.googleusercontent.com/r/`,
    ),
  },
} satisfies Record<string, Assistant>;

export type AssistantName = keyof typeof assistants;

/** It goes by where the answer is sent, which no developer's word can change. */
export function assistantAt(returnUrl: string): AssistantName | undefined {
  return (Object.keys(assistants) as AssistantName[]).find((name) =>
    assistants[name].returnUrlStarts.some((start) => returnUrl.startsWith(start)),
  );
}
