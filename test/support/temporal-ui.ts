// The Temporal UI, as an operator uses it.
import path from 'node:path';
import { inject } from 'vitest';
import { eventually } from './campus.js';

export async function screenshot(page, name, options) {
  if (process.env.FSA_SCREENSHOTS)
    await page.screenshot({ path: path.join(process.env.FSA_SCREENSHOTS, `${name}.png`), ...options });
}

export async function show(page, campus, suffix) {
  const { workflowId, runId } = await campus.handle(suffix).describe();
  await page.goto(
    `${inject('servers').uiUrl}/namespaces/default/workflows/${workflowId}/${runId}/user-metadata`,
  );
}

/** The frame in which the UI has rendered `text` from Markdown. */
export const rendered = (page, text) =>
  eventually(async () => {
    for (const frame of page.frames())
      if ((await frame.locator('body').innerText()).includes(text)) return frame;
    throw new Error(`The page does not show ${text}`);
  });

export async function moreActions(page, action) {
  await page.getByRole('button', { name: 'More Actions' }).click();
  await page.getByRole('menuitem', { name: action }).click();
}

/** UI 2.49, which the Compose files run, gives the editor no name. */
export const inputEditor = (within) => within.locator('.cm-content[contenteditable=true]');

/** A red step of the timeline. UI 2.49 shows the failure by a class, and later ones by the step's name. */
export const failedStep = (page, type) =>
  page
    .getByRole('button', { name: `Event ${type}: Failed` })
    .or(page.getByRole('button', { name: type }).locator('.dot.Failed'))
    .first();

export async function sendSignal(page, name, input) {
  await moreActions(page, 'Send a Signal');
  const dialog = page.getByRole('dialog', { name: 'Send a Signal' });
  await dialog.getByRole('button', { name: 'Select a signal' }).click();
  await page.getByRole('option', { name }).click();
  if (input) await inputEditor(dialog).fill(JSON.stringify(input));
  // The editor reformats its JSON when it loses the focus, which moves the button.
  await dialog.getByRole('heading', { name: 'Input' }).click();
  await dialog.getByRole('button', { name: 'Submit' }).click();
  await dialog.waitFor({ state: 'hidden' });
}

/** Reloads Current Details, as a person would, until it matches. Returns its text. */
export const detailsOf = (page, campus, suffix, pattern) =>
  eventually(async () => {
    await show(page, campus, suffix);
    const frame = await rendered(page, 'Pacific');
    const text = await frame.locator('body').innerText();
    if (!pattern.test(text)) throw new Error(`The page does not match ${pattern}:\n${text}`);
    return text;
  });

/** The input that the page offers after `words`. */
export const inputAfter = (text, words) => JSON.parse(/\{".*?\}/.exec(text.slice(text.indexOf(words)))[0]);
