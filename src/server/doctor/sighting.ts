import { CHALLENGE_HEADER, DOCTOR_PATH, type Sighting } from '../../http/api/doctor.js';
import type { Keyring } from '../../platform/keyring.js';
import { getFrom, type OutboundAnswer } from '../../platform/outbound/client.js';
import { randomId } from '../../platform/random.js';

export interface Probe {
  sighting: Sighting;
  answer: OutboundAnswer;
  sentAt: number;
  answeredAt: number;
}

/** Asks the server at the public URL how it sees a request. Only one with the same keys can say. */
export async function probe(publicUrl: string, keys: Keyring, headers: object = {}): Promise<Probe | undefined> {
  const challenge = keys.sign(CHALLENGE_HEADER, randomId());
  const sentAt = Date.now();
  const answer = await getFrom(publicUrl + DOCTOR_PATH, { headers: { ...headers, [CHALLENGE_HEADER]: challenge } });
  try {
    const sighting = JSON.parse(keys.unseal(`doctor ${challenge}`, JSON.parse(answer.text).sealed)) as Sighting;
    return { sighting, answer, sentAt, answeredAt: Date.now() };
  } catch {
    return undefined;
  }
}
