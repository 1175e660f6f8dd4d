import { unescape } from 'node:querystring';
import { asyncLocalStorage } from '@temporalio/activity';
import { errorCode, FsaError, safeMessage } from '../payroll/errors.js';
import { proxiedFetch } from './proxied-fetch.js';
import { payloadFor } from './webhook-payload.js';

const WEBHOOK_TIMEOUT_MS = 5000;

/** The webhook's address is a secret, so the error quotes neither it nor the library. */
export async function postOrThrow(address: string, text: string): Promise<void> {
  const url = new URL(address);
  const headers: Record<string, string> = { 'content-type': 'application/json' };
  if (url.username || url.password) {
    headers.authorization = `Basic ${Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64')}`;
    url.username = '';
    url.password = '';
  }
  const status = await proxiedFetch(
    url,
    {
      method: 'POST',
      headers,
      body: JSON.stringify(payloadFor(url, text)),
      redirect: 'manual',
      signal: AbortSignal.timeout(WEBHOOK_TIMEOUT_MS),
    },
    (response) => response.status,
  ).catch((error: unknown) => {
    throw new FsaError(unreachable(errorCode(error instanceof Error ? (error.cause ?? error) : error)));
  });
  if (status >= 300) throw new FsaError(`The webhook answered ${status}. ${fixFor(status)}`);
}

let failures = 0;

/** How many alerts the webhook has not taken from this process. */
export const failedPosts = (): number => failures;

/** True if the webhook took it. Inside an activity, the reason for a failure is logged. */
export async function post(url: string, text: string): Promise<boolean> {
  try {
    await postOrThrow(url, text);
    return true;
  } catch (error) {
    failures++;
    asyncLocalStorage
      .getStore()
      ?.log.warn('The webhook did not take an alert. It will be sent again.', { error: safeMessage(error) });
    return false;
  }
}

const unreachable = (code = 'no answer'): string =>
  /CERT|SIGNATURE/.test(code)
    ? `The webhook's certificate is not trusted (${code}). For a private authority, or a proxy that opens TLS, set NODE_EXTRA_CA_CERTS.`
    : `No connection to the webhook (${code}). Check FSA_ALERT_WEBHOOK_URL, the firewall, and HTTPS_PROXY, HTTP_PROXY and NO_PROXY.`;

function fixFor(status: number): string {
  if (status < 400) return 'Redirects are not followed, so give FSA_ALERT_WEBHOOK_URL the final address.';
  if (status === 429 || status >= 500)
    return 'The service, or a proxy before it, is in trouble. Try again later.';
  return 'Check that the hook still exists, and copy its whole address to FSA_ALERT_WEBHOOK_URL.';
}
