import { chromium } from 'playwright-core';
import { findOnPath } from '../../dev/temporal-cli.js';

/** A page in the machine's Chromium that can reach nothing but loopback. */
export async function openPage(defer, viewport = { width: 1400, height: 1100 }) {
  const found = await Promise.all(
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => findOnPath(name, process.env)),
  );
  const executablePath = process.env.CHROMIUM_BIN ?? found.find(Boolean);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM_BIN.');
  const browser = await chromium.launch({
    executablePath,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-quic', '--no-proxy-server'],
  });
  defer(() => browser.close());
  const page = await browser.newPage({ viewport });
  await page.route(
    (url) => url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  return page;
}
