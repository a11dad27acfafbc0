import { expect, test } from 'vitest';
import { authorizePath, exchange, pat, profile, rememberedVisitor, zoe } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider();

test.each(['profile:user_id', 'postal_code'])(
  'with %s, the hinted address is offered beside the account that is signed in',
  async (scope) => {
    const visitor = await rememberedVisitor(provider);
    expect((await visitor.open(authorizePath({ scope, login_hint: pat.email.toUpperCase() }))).text).not.toContain(
      'Sign in as',
    );

    const question = await visitor.open(authorizePath({ scope, login_hint: zoe.email }));
    expect(question.text).toContain(pat.email);
    const signIn = await question.press(`Sign in as ${zoe.email}`);
    const next = await signIn.submit({ password: zoe.password });
    const { code } = (next.location ? next : await next.submit()).answer;
    const { access_token } = (await exchange(provider, code)).body;
    expect((await profile(provider, access_token)).status).toBe(200);
    expect((await visitor.open('/account')).text).toContain(zoe.email);
  },
);

test("the sign-in and sign-up pages link to the app's privacy notice", async () => {
  const signIn = await new Visitor(provider).open(authorizePath());
  for (const page of [signIn, await signIn.follow('Create an account')])
    expect(page.dom.querySelector('a[href="https://shop.example.test/privacy"]').text).toContain(
      'Privacy notice of Acme Shop',
    );
});
