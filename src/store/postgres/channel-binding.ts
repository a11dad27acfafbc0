import type pg from 'pg';

export class UnboundChannelError extends Error {
  constructor() {
    super('the server did not sign in with channel binding');
  }
}

/**
 * The driver binds the channel when it can, but cannot insist. This hangs up on a server that asks for the password
 * in another way, before any is sent. The function returned throws if the server let the client in without asking.
 */
export function insistOnChannelBinding({ connection }: pg.Client): () => void {
  let isBound = false;
  const hangUp = (): void => void connection.stream.destroy(new UnboundChannelError());
  connection
    .on('authenticationCleartextPassword', hangUp)
    .on('authenticationMD5Password', hangUp)
    .on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) hangUp();
    })
    // The driver checks the server's proof, and fails the connection if it is wrong.
    .on('authenticationSASLFinal', () => {
      isBound = !connection.stream.destroyed;
    });
  return () => {
    if (!isBound) throw new UnboundChannelError();
  };
}
