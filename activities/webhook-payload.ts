// What each chat service takes. They are told apart by the path, which stays the same in every region and behind a relay.

const TEAMS_WORKFLOW = /\/workflows\/[^/]+\/triggers\/[^/]+\/paths\/invoke\/?$/;
const GOOGLE_CHAT = /\/v1\/spaces\/[^/]+\/messages$/;

/** Slack reads these three characters as markup, mentions included. */
const forSlack = (text: string): object => ({
  text: text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  mrkdwn: false,
});

/** Google Chat refuses any field that it does not know, and reads angle brackets as mentions and links. */
const forGoogleChat = (text: string): object => ({ text: text.replaceAll('<', '‹').replaceAll('>', '›') });

/** Teams posts only the card, whose text runs are never markup. A flow of one's own may read Slack's fields. */
const forTeams = (text: string): object => ({
  ...forSlack(text),
  type: 'message',
  attachments: [
    {
      contentType: 'application/vnd.microsoft.card.adaptive',
      content: {
        type: 'AdaptiveCard',
        version: '1.2',
        body: text
          .split('\n')
          .filter(Boolean)
          .map((line) => ({ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: line }] })),
      },
    },
  ],
});

export function payloadFor({ pathname }: URL, text: string): object {
  if (TEAMS_WORKFLOW.test(pathname)) return forTeams(text);
  return GOOGLE_CHAT.test(pathname) ? forGoogleChat(text) : forSlack(text);
}
