import { originsOf, returnUrlsOf } from '../../apps/client-kinds.js';
import type { Client, ClientSettings, ClientType } from '../../store/apps/clients.js';

export interface Snippet {
  kind: 'page' | 'server' | 'device' | 'android' | 'ios';
  code: string;
}

// A seeded client id may be any text, so each value is quoted for the language that it lands in.
const inScript = (value: string): string => JSON.stringify(value).replaceAll('<', '\\u003c');
const inShell = (value: string): string => `'${value.replaceAll("'", "'\\''")}'`;
const inKotlin = (value: string): string => JSON.stringify(value).replaceAll('$', '\\$');
const inSwift = (value: string): string => JSON.stringify(value);

type Writer = (issuer: string, id: string, settings: ClientSettings) => Snippet[];

/** A URL that was registered comes before the built-in one. */
const forInstalledApp =
  (kind: 'android' | 'ios', write: typeof android): Writer =>
  (issuer, id, settings) => {
    const [builtIn = '', registered] = returnUrlsOf(settings);
    return [{ kind, code: write(issuer, id, registered ?? builtIn) }];
  };

const writers: Record<ClientType, Writer> = {
  web(issuer, id, settings) {
    const [returnUrl] = returnUrlsOf(settings);
    const snippets: Snippet[] = originsOf(settings).length > 0 ? [{ kind: 'page', code: page(issuer, id) }] : [];
    return returnUrl ? [...snippets, { kind: 'server', code: server(issuer, id, returnUrl) }] : snippets;
  },
  browser: () => [],
  native: (issuer, id) => [{ kind: 'device', code: device(issuer, id) }],
  device: (issuer, id) => [{ kind: 'device', code: device(issuer, id) }],
  android: forInstalledApp('android', android),
  ios: forInstalledApp('ios', ios),
};

/** Code that works as it stands with this client. It never holds the secret. */
export function snippetsFor(issuer: string, { id, settings }: Client): Snippet[] {
  return writers[settings.type](issuer, id, settings);
}

function page(issuer: string, id: string): string {
  return `<foyer-login-button id="login"></foyer-login-button>
<p id="greeting" role="status"></p>
<script src="${issuer}/sdk/login1.js"></script>
<script>
  foyer.Login.setClientId(${inScript(id)});
  document.getElementById("login").onclick = () => {
    foyer.Login.retrieveProfile((answer) => {
      document.getElementById("greeting").textContent =
        answer.success ? "Hello, " + answer.profile.Name : answer.error;
    });
  };
</script>`;
}

function server(issuer: string, id: string, returnUrl: string): string {
  return `import { createLoginClient } from "foyer-login/client";

const login = createLoginClient({
  url: ${inScript(issuer)},
  clientId: ${inScript(id)},
  clientSecret: process.env.CLIENT_SECRET,
  redirectUri: ${inScript(returnUrl)},
});

// Redirect the browser to the address that this returns.
export async function start(session) {
  const { url, pending } = await login.startLogin({ scope: "profile" });
  session.pending = pending;
  return url;
}

// Call this at your return URL.
export async function finish(session, requestUrl) {
  const { tokens } = await login.finishLogin(requestUrl, session.pending);
  return login.readProfile(tokens.accessToken);
}`;
}

function device(issuer: string, id: string): string {
  return `curl ${issuer}/auth/o2/create/codepair -d scope=profile \\
  --data-urlencode ${inShell(`client_id=${id}`)}

# Show user_code and verification_uri. Then, every five seconds:
curl ${issuer}/auth/o2/token -d grant_type=device_code \\
  -d device_code=DEVICE_CODE -d user_code=USER_CODE`;
}

function android(issuer: string, id: string, returnUri: string): string {
  return `val configuration = AuthorizationServiceConfiguration(
    Uri.parse("${issuer}/ap/oa"),
    Uri.parse("${issuer}/auth/o2/token"),
)
val request = AuthorizationRequest.Builder(
    configuration,
    ${inKotlin(id)},
    ResponseTypeValues.CODE,
    Uri.parse(${inKotlin(returnUri)}),
).setScope("profile").build()`;
}

function ios(issuer: string, id: string, returnUri: string): string {
  return `let configuration = OIDServiceConfiguration(
    authorizationEndpoint: URL(string: "${issuer}/ap/oa")!,
    tokenEndpoint: URL(string: "${issuer}/auth/o2/token")!)
let request = OIDAuthorizationRequest(
    configuration: configuration,
    clientId: ${inSwift(id)},
    scopes: ["profile"],
    redirectURL: URL(string: ${inSwift(returnUri)})!,
    responseType: OIDResponseTypeCode,
    additionalParameters: nil)`;
}
