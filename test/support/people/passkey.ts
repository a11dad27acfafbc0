import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

/** The public URL under which a `Passkey` works. */
export const PASSKEY_ORIGIN = 'http://localhost';

const PRESENT_AND_VERIFIED = 0b101;
const HAS_CREDENTIAL = 0b1000000;
const sha256 = (data) => createHash('sha256').update(data).digest();
const optionsOn = (page) => JSON.parse(page.dom.querySelector('[data-passkey]').getAttribute('data-options'));

/** A passkey for a `Visitor`, in tests that need no browser. Like a synced one, it keeps no counter. */
export class Passkey {
  id = randomBytes(16).toString('base64url');
  #keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });

  /** Answers the page that adds one. */
  addOn(page) {
    const { challenge, user } = optionsOn(page);
    this.userHandle = user.id;
    const { x, y } = this.#keys.publicKey.export({ format: 'jwk' });
    const bytes = (text) => new Uint8Array(Buffer.from(text, 'base64url'));
    const coseKey = isoCBOR.encode(new Map().set(1, 2).set(3, -7).set(-1, 1).set(-2, bytes(x)).set(-3, bytes(y)));
    const credential = Buffer.concat([Buffer.alloc(16), Buffer.from([0, 16]), bytes(this.id), coseKey]);
    const authData = new Uint8Array(Buffer.concat([this.#header(PRESENT_AND_VERIFIED | HAS_CREDENTIAL), credential]));
    const attestation = isoCBOR.encode(
      new Map().set('fmt', 'none').set('attStmt', new Map()).set('authData', authData),
    );
    return page.press('Create passkey', {
      credential: this.#answer({
        clientDataJSON: this.#clientData('create', challenge),
        attestationObject: Buffer.from(attestation),
      }),
    });
  }

  /** Answers a sign-in page. */
  useOn(page) {
    const clientDataJSON = this.#clientData('get', optionsOn(page).challenge);
    const authenticatorData = this.#header(PRESENT_AND_VERIFIED);
    const signature = sign('sha256', Buffer.concat([authenticatorData, sha256(clientDataJSON)]), this.#keys.privateKey);
    const userHandle = Buffer.from(this.userHandle, 'base64url');
    return page.press('Use a passkey', {
      credential: this.#answer({ clientDataJSON, authenticatorData, signature, userHandle }),
      keep: 'on',
    });
  }

  #header(flags) {
    return Buffer.concat([sha256('localhost'), Buffer.from([flags, 0, 0, 0, 0])]);
  }

  #clientData(ceremony, challenge) {
    return Buffer.from(JSON.stringify({ type: `webauthn.${ceremony}`, challenge, origin: PASSKEY_ORIGIN }));
  }

  #answer(parts) {
    const response = Object.fromEntries(
      Object.entries(parts).map(([name, part]) => [name, part.toString('base64url')]),
    );
    return JSON.stringify({ id: this.id, rawId: this.id, type: 'public-key', response });
  }
}
