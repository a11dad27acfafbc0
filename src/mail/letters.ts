/** What a mail has to say. It holds no name or other text that a stranger could fill with a message of their own. */
export type Letter =
  | {
      kind: 'verifyEmail' | 'finishSignUp' | 'resetPassword' | 'alreadyRegistered' | 'confirmNewEmail' | 'invitation';
      token: string;
    }
  | { kind: 'addressTaken' | 'passwordChanged' | 'accountDeleted' }
  | {
      kind:
        | 'passkeyAdded'
        | 'passkeyRemoved'
        | 'authenticatorAdded'
        | 'authenticatorRemoved'
        | 'recoveryCodeUsed'
        | 'recoveryCodesRenewed'
        | 'providerLinked'
        | 'providerUnlinked'
        | 'wrongCodes'
        | 'wrongCodesAtReset';
    }
  | { kind: 'emailChanged'; newEmail: string }
  | { kind: 'reviewAsked' | 'operatorsNoticesOff' }
  | { kind: 'noticesOff'; applicationId: string }
  | {
      kind: 'reviewApproved' | 'reviewPartlyApproved' | 'reviewDeclined';
      applicationId: string;
      adminsMessage: string;
    };

export interface Message {
  to: string;
  subject: string;
  language?: string;
  text: string;
  html: string;
}

export interface Addressed {
  to: string;
  letter: Letter;
  /** Languages, the best first. Release 0.1.0 did not note them. */
  wishes?: string[];
}

export type Compose = (addressed: Addressed) => Promise<Message>;
