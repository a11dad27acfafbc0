// A terminal "TV": it shows a code, waits for you to enter it on your phone, and greets you.
import { createLoginClient, LoginError } from 'foyer-login/client';
import { renderANSI, renderUnicodeCompact } from 'uqr';

async function logIn(url: string, clientId: string): Promise<void> {
  const login = createLoginClient({ url, clientId });
  const device = await login.startDeviceLogin({ scope: 'profile' });

  // With colours, the code has the right contrast whatever the terminal's theme.
  const render = process.stdout.isTTY ? renderANSI : renderUnicodeCompact;
  console.log(render(device.verificationUriComplete, { border: 2 }));
  console.log(`\nScan this, or open ${device.verificationUri} and enter ${device.userCode}\n\nWaiting...`);

  const tokens = await device.waitForTokens();
  const profile = await login.readProfile(tokens.accessToken);
  console.log(`\nHello, ${profile.name}! This TV is now logged in.`);
}

const [url, clientId] = process.argv.slice(2);
try {
  if (!url || !clientId) throw new LoginError('invalid_options', 'Give the provider URL and a device client id.');
  await logIn(url, clientId);
} catch (error) {
  if (!(error instanceof LoginError)) throw error;
  console.error(`Not logged in (${error.code}): ${error.message}`);
  process.exitCode = 1;
}
