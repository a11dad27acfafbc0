import { assistantAt } from '../../apps/assistants.js';
import { logoutUrlsOf, originsOf, requiresPrivateKeyJwt, returnUrlsOf } from '../../apps/client-kinds.js';
import { matchesReturnUrl } from '../../apps/url-matching.js';
import type { ClientDetails, ClientType } from '../../store/apps/clients.js';

export interface Snippet {
  kind: 'page' | 'server' | 'browser' | 'kubelogin' | 'tool' | 'device' | 'android' | 'ios';
  code: string;
  /** Whether it starts a login in a browser without pushing the request first. */
  skipsPush?: boolean;
}

const KUBELOGIN_RETURN_URL = 'http://localhost:8000';

// A seeded client id may be any text, so each value is quoted for the language that it lands in.
const inScript = (value: string): string => JSON.stringify(value).replaceAll('<', '\\u003c');
const inShell = (value: string): string => `'${value.replaceAll("'", "'\\''")}'`;
const inKotlin = (value: string): string => JSON.stringify(value).replaceAll('$', '\\$');
const inSwift = (value: string): string => JSON.stringify(value);

type Writer = (issuer: string, client: ClientDetails) => Snippet[];

/** A URL that was registered comes before the built-in one. */
const forInstalledApp =
  (kind: 'android' | 'ios', write: typeof android): Writer =>
  (issuer, { id, settings }) => {
    const [builtIn = '', registered] = returnUrlsOf(settings);
    return [{ kind, code: write(issuer, id, registered ?? builtIn), skipsPush: true }];
  };

const writers: Record<ClientType, Writer> = {
  web(issuer, { id, settings, sealedSecret }) {
    // An assistant brings its own code.
    const returnUrl = returnUrlsOf(settings).find((url) => !assistantAt(url));
    const snippets: Snippet[] =
      originsOf(settings).length > 0 ? [{ kind: 'page', code: page(issuer, id), skipsPush: true }] : [];
    if (!returnUrl) return snippets;
    const signs = sealedSecret === null || requiresPrivateKeyJwt(settings);
    const pushes = settings.requirePushedRequests === true;
    const code =
      signs || pushes ? openIdServer(issuer, id, returnUrl, { signs, pushes }) : server(issuer, id, returnUrl);
    return [...snippets, { kind: 'server', code }];
  },
  browser(issuer, { id, settings }) {
    const [returnUrl] = returnUrlsOf(settings);
    const [logoutUrl] = logoutUrlsOf(settings);
    return returnUrl ? [{ kind: 'browser', code: browser(issuer, id, returnUrl, logoutUrl), skipsPush: true }] : [];
  },
  native(issuer, { id, settings }) {
    const listens =
      !settings.requirePushedRequests && matchesReturnUrl(returnUrlsOf(settings), KUBELOGIN_RETURN_URL, 'anyLocalPort');
    return [
      { kind: 'tool', code: tool(issuer, id) },
      { kind: 'kubelogin', code: kubelogin(issuer, id, listens) },
    ];
  },
  device: (issuer, { id }) => [{ kind: 'device', code: device(issuer, id) }],
  android: forInstalledApp('android', android),
  ios: forInstalledApp('ios', ios),
};

/** Code that works as it stands with this client. It never holds the secret. */
export function snippetsFor(issuer: string, client: ClientDetails): Snippet[] {
  return writers[client.settings.type](issuer, client);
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

/** Our own library neither signs its calls nor pushes requests. */
function openIdServer(
  issuer: string,
  id: string,
  returnUrl: string,
  { signs, pushes }: { signs: boolean; pushes: boolean },
): string {
  const key = `import { importJWK } from "jose";

const jwk = JSON.parse(process.env.CLIENT_PRIVATE_JWK);
const usualAlg = { RSA: "RS256", EC: "ES256", OKP: "Ed25519" }[jwk.kty];
const key = await importJWK(jwk, jwk.alg ?? usualAlg);
`;
  const proof = signs ? 'PrivateKeyJwt({ key, kid: jwk.kid })' : 'ClientSecretPost(process.env.CLIENT_SECRET)';
  const plainHttp = issuer.startsWith('http:') ? '\n  { execute: [oidc.allowInsecureRequests] },' : '';
  return `import * as oidc from "openid-client";
${signs ? key : ''}
const config = await oidc.discovery(
  new URL(${inScript(issuer)}),
  ${inScript(id)},
  undefined,
  oidc.${proof},${plainHttp}
);

// Redirect the browser to the address that this returns.
export async function start(session) {
  session.verifier = oidc.randomPKCECodeVerifier();
  return oidc.${pushes ? 'buildAuthorizationUrlWithPAR' : 'buildAuthorizationUrl'}(config, {
    redirect_uri: ${inScript(returnUrl)},
    scope: "openid profile email",
    code_challenge: await oidc.calculatePKCECodeChallenge(session.verifier),
    code_challenge_method: "S256",
  });
}

// Call this at your return URL, with the whole of it.
export async function finish(session, requestUrl) {
  const tokens = await oidc.authorizationCodeGrant(config, new URL(requestUrl), {
    pkceCodeVerifier: session.verifier,
  });
  return oidc.fetchUserInfo(config, tokens.access_token, tokens.claims().sub);
}`;
}

function browser(issuer: string, id: string, returnUrl: string, logoutUrl: string = returnUrl): string {
  return `import { UserManager } from "oidc-client-ts";

export const users = new UserManager({
  authority: ${inScript(issuer)},
  client_id: ${inScript(id)},
  redirect_uri: ${inScript(returnUrl)},
  post_logout_redirect_uri: ${inScript(logoutUrl)},
  scope: "openid profile email",
});

export const logIn = () => users.signinRedirect();
export const logOut = () => users.signoutRedirect();

// Call this at your return URL. It gives the user.
export const finish = () => users.signinRedirectCallback();`;
}

/** RFC 8628. */
function tool(issuer: string, id: string): string {
  const client = `--data-urlencode ${inShell(`client_id=${id}`)}`;
  return `curl ${issuer}/auth/o2/create/codepair -d scope=openid+profile \\
  ${client}

# Show user_code and verification_uri. Then, every five seconds:
curl ${issuer}/auth/o2/token -d device_code=DEVICE_CODE \\
  -d grant_type=urn:ietf:params:oauth:grant-type:device_code \\
  ${client}`;
}

function kubelogin(issuer: string, id: string, listens: boolean): string {
  return `kubectl oidc-login get-token${listens ? '' : ' --grant-type=device-code'} \\
  --oidc-issuer-url=${inShell(issuer)} \\
  --oidc-client-id=${inShell(id)}`;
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
