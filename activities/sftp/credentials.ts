// Offers each secret at most once in a login, so that a wrong one counts as one failure.
import type { AnyAuthMethod, AuthenticationType, AuthHandlerMiddleware } from 'ssh2';
import { LoginFault } from './faults.js';

export interface Credentials {
  user: string;
  privateKey?: Buffer;
  passphrase?: string;
  password?: string;
}

export const NOT_TRIED_AGAIN =
  'The login is not tried again until you retry, so that the account is not locked.';

export const CHECK_CREDENTIALS =
  'Check FSA_SFTP_USER and the key or password, then restart the worker. ' +
  'If they are right, ask UCOP whether the account is locked, has expired, or allows only one login at a time.';

export const refusedLogin = (fix = CHECK_CREDENTIALS): LoginFault =>
  new LoginFault('login', `The drop refused the login. ${fix} ${NOT_TRIED_AGAIN}`);

export const expiredPassword = (): LoginFault =>
  refusedLogin(
    'It wants a new password. Change it with UCOP, put it in FSA_SFTP_PASSWORD and restart the worker.',
  );

type Secret = 'key' | 'password';
const SETTINGS = { key: 'FSA_SFTP_KEY_FILE', password: 'FSA_SFTP_PASSWORD' };

function secretsIn(methods: AuthenticationType[]): Secret[] {
  const secrets: Secret[] = methods.includes('publickey') ? ['key'] : [];
  if (methods.includes('password') || methods.includes('keyboard-interactive')) secrets.push('password');
  return secrets;
}

export function offerCredentials(
  { user: username, privateKey, passphrase, password }: Credentials,
  tell: { offered(): void; refused(fault: LoginFault): void },
): AuthHandlerMiddleware {
  const held: Secret[] = privateKey ? ['key'] : [];
  if (password !== undefined) held.push('password');
  const used: Secret[] = [];
  let askedForMethods = false;
  let answeredPrompt = false;

  function method(secret: Secret, methods: AuthenticationType[]): AnyAuthMethod {
    if (secret === 'key') return { type: 'publickey', username, key: privateKey ?? '', passphrase };
    if (methods.includes('password') || !methods.includes('keyboard-interactive'))
      return { type: 'password', username, password: password ?? '' };
    return {
      type: 'keyboard-interactive',
      username,
      prompt(_name, _text, _language, prompts, finish) {
        if (prompts.some(({ prompt }) => /\bnew\b.*password/i.test(prompt)))
          return tell.refused(expiredPassword());
        if (answeredPrompt) return tell.refused(refusedLogin());
        answeredPrompt = true;
        finish(prompts.map(() => password ?? ''));
      },
    };
  }

  function nextSecret(wanted: Secret[], partlyAccepted: boolean): Secret | undefined {
    const unused = wanted.find((secret) => held.includes(secret) && !used.includes(secret));
    const last = used.at(-1);
    // Not every server lists all that it takes.
    if (!last) return unused ?? held[0];
    // With an RSA key the library loses the word that it was accepted, but the server stops asking for one.
    return partlyAccepted || !wanted.includes(last) ? unused : undefined;
  }

  return (methods, partlyAccepted, next) => {
    if (!askedForMethods) {
      askedForMethods = true;
      return next({ type: 'none', username });
    }
    const wanted = secretsIn(methods ?? []);
    const secret = nextSecret(wanted, partlyAccepted);
    if (secret) {
      used.push(secret);
      tell.offered();
      return next(method(secret, methods ?? []));
    }
    const lacking = wanted.some((one) => held.includes(one)) ? undefined : wanted[0];
    tell.refused(
      refusedLogin(
        lacking &&
          `It asks for a ${lacking}. Set ${SETTINGS[lacking]} as well, and restart the worker: a drop can want both a key and a password.`,
      ),
    );
  };
}
