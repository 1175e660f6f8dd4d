import { log } from '@temporalio/activity';

const WEBHOOK_TIMEOUT_MS = 5000;

/** Slack reads these three characters as markup, mentions included. */
const slackText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** The webhook's address is a secret, so neither it nor the library's error is logged. */
export async function post(url: string, text: string): Promise<boolean> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ text: slackText(text), mrkdwn: false }),
    redirect: 'manual',
    signal: AbortSignal.timeout(WEBHOOK_TIMEOUT_MS),
  }).catch(() => undefined);
  await response?.body?.cancel().catch(() => {});
  if (!response?.ok)
    log.warn('The webhook did not take an alert. It will be sent again.', {
      status: response?.status ?? 'no answer',
    });
  return response?.ok ?? false;
}
