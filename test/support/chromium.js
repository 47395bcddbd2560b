// The system's Chromium, for tests and benchmarks.
import { chromium } from 'playwright-core';

const UNWANTED_FEATURES = [
  // Each window would spend over a second on its unseen address bar.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'],
  // This list replaces Playwright's, so it too must stop calls to other hosts, and input lost before the first paint.
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch'],
  ...['HttpsUpgrades', 'HttpsFirstBalancedModeAutoEnable', 'PaintHolding'],
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose'],
];
const FLAGS = [
  ...['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  `--disable-features=${UNWANTED_FEATURES.join()}`,
];

export function launchChromium() {
  if (!process.env.CHROMIUM_PATH) throw new Error('Set CHROMIUM_PATH to a Chromium or Chrome.');
  return chromium.launch({ executablePath: process.env.CHROMIUM_PATH, args: FLAGS });
}

/** A blank page at laptop size with storage of its own, signed in to the server at `origin` if there is a token. */
export async function openPage(browser, origin, token) {
  const origins = token ? [{ origin, localStorage: [{ name: 'pipewright.token', value: token }] }] : [];
  const page = await browser.newPage({
    baseURL: origin,
    viewport: { width: 1440, height: 900 },
    storageState: { cookies: [], origins },
  });
  page.setDefaultTimeout(45_000);
  return page;
}
