import anyAscii from 'any-ascii';

const CLEAN_TEXT = /^[!-~]+(?: [!-~]+)*$/;
const CLEAN_NAME = /^[A-Za-z0-9'-]+$/;

const collapseBlanks = (text: string): string => text.replace(/ +/g, ' ').trim();

/** Printable ASCII with single blanks, so that one character is one byte in every encoding we write. */
export function fileText(text: string): string {
  if (text === '' || CLEAN_TEXT.test(text)) return text;
  return collapseBlanks(anyAscii(text.replace(/\p{Cc}/gu, ' ')).replace(/[^ -~]/g, ' '));
}

/** SHPS takes no special character in a name except the dash and the apostrophe. */
export function shpsName(name: string): string {
  return CLEAN_NAME.test(name) ? name : collapseBlanks(fileText(name).replace(/[^A-Za-z0-9'-]/g, ' '));
}

export function middleInitial(middleName: string): string {
  return /[A-Za-z]/.exec(fileText(middleName))?.[0].toUpperCase() ?? '';
}
