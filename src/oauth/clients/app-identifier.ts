import { checkSignature } from '../../apps/client-form/mobile.js';
import { installedAppOf } from '../../apps/client-kinds.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import { invalidParameter } from '../errors.js';
import type { Params } from '../params.js';

interface AppIdentifier {
  package: string;
  signatures: string[];
}

/** What a mobile app says about itself. It proves nothing, but catches a build signed with the wrong key early. */
export function checkAppIdentifier(settings: ClientSettings, params: Params): void {
  const app = installedAppOf(settings);
  if (!app) return;
  const encoded = params.optional('appIdentifier');
  if (encoded === undefined) return;
  const claimed = decode(encoded);
  if (claimed.package !== app.id) {
    throw invalidParameter(
      'appIdentifier',
      'Its package is not the one registered for this client.',
      'unauthorized_client',
    );
  }
  const { signatures } = app;
  if (
    signatures &&
    !claimed.signatures.some((signature) => signatures.includes(checkSignature(signature).value ?? ''))
  ) {
    const hint = "None of its SHA-256 signatures is registered. Register this build's signing certificate.";
    throw invalidParameter('appIdentifier', hint, 'unauthorized_client');
  }
}

function decode(encoded: string): AppIdentifier {
  try {
    // A + that was sent unencoded has become a space.
    const claimed = JSON.parse(Buffer.from(encoded.replaceAll(' ', '+'), 'base64').toString()) as Record<
      string,
      unknown
    >;
    const signatures = [claimed['SHA-256']].flat().filter((signature) => typeof signature === 'string');
    if (typeof claimed.package === 'string') return { package: claimed.package, signatures };
  } catch {
    // Refused below, like JSON of the wrong shape.
  }
  throw invalidParameter('appIdentifier', "It must be base64 of a JSON object with 'package' and a 'SHA-256' list.");
}
