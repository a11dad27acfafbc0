import { AxeBuilder } from '@axe-core/playwright';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };
const DESKTOP = { width: 1280, height: 800 };
/** In place of axe's large script, for a page that has it already. */
const AXE_IS_LOADED = ';';

function launchChromium(executablePath) {
  // No name but localhost resolves, so nothing can leave this machine.
  const loopbackOnly =
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1';
  return chromium.launch({ executablePath, args: [loopbackOnly, '--disable-gpu'] });
}

/** One Chromium for the file. The function returned opens a page in a fresh profile. */
export function sharedChromium() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium(inject('chromiumPath'));
  });
  afterAll(() => browser?.close());
  return async (contextOptions) => {
    const context = await browser.newContext(contextOptions);
    context.setDefaultTimeout(15_000);
    onTestFinished(() => context.close());
    return context.newPage();
  };
}

/** Runs axe in both themes, one at phone width and one at desktop width, and checks that nothing scrolls sideways. */
export async function expectAccessible(page) {
  const before = page.viewportSize();
  for (const [colorScheme, viewport, axeSource] of [
    ['light', { width: 320, height: 640 }],
    ['dark', DESKTOP, AXE_IS_LOADED],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    // Every rule runs, but axe does not describe the many elements that pass.
    const axe = new AxeBuilder({ page, axeSource }).options({ resultTypes: ['violations'] });
    const { violations } = await axe.setLegacyMode().analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(' ')}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(viewport.width);
  }
  if (before) await page.setViewportSize(before);
}

export async function signInAs(page, { email, password }, { remember } = {}) {
  await page.fill('[name=email]', email);
  await page.fill('[name=password]', password);
  if (remember !== undefined) await page.setChecked('[name=remember]', remember);
  await Promise.all([
    page.waitForEvent('request', (request) => request.method() === 'POST'),
    page.press('[name=password]', 'Enter'),
  ]);
}

export const heading = (page, name) => page.getByRole('heading', { name, level: 1 }).waitFor();
export const click = (page, name) => page.getByRole('button', { name, exact: true }).click();
