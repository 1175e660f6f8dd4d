import type { RequestInit, Response } from 'undici';

/** No proxy can reach this machine's own loopback for us. */
export const isThisMachine = (host: string): boolean =>
  /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(host);

/** As curl reads them: lower case first, and a proxy with no scheme speaks HTTP. */
function proxyIn(name: string): string {
  const proxy = (process.env[name] || process.env[name.toUpperCase()] || '').trim();
  return proxy === '' || proxy.includes('://') ? proxy : `http://${proxy}`;
}

/** Like `fetch`, which ignores HTTPS_PROXY, HTTP_PROXY and NO_PROXY. The connection closes when `read` is done. */
export async function proxiedFetch<T>(
  url: URL,
  request: RequestInit,
  read: (response: Response) => Promise<T> | T,
): Promise<T> {
  const { Agent, EnvHttpProxyAgent, fetch } = await import('undici');
  // Both lists count, since the Compose files set one, and the host's own arrives as the other.
  const exempt = [process.env.no_proxy, process.env.NO_PROXY];
  const proxy =
    isThisMachine(url.host) || exempt.includes('*')
      ? ''
      : proxyIn(url.protocol === 'https:' ? 'https_proxy' : 'http_proxy');
  // Many proxies tunnel only to port 443, so plain HTTP is handed to them instead.
  const dispatcher = proxy
    ? new EnvHttpProxyAgent({
        httpProxy: proxy,
        httpsProxy: proxy,
        noProxy: exempt.join(),
        proxyTunnel: false,
      })
    : new Agent();
  try {
    return await read(await fetch(url, { ...request, dispatcher }));
  } finally {
    await dispatcher.destroy();
  }
}
