// What Chromium would do with cookies, for a socket that it does not open itself.
import type { Session } from 'electron';

export async function cookieHeader(session: Session, url: string): Promise<Record<string, string>> {
  const cookies = await session.cookies.get({ url });
  const pairs = cookies.map(({ name, value }) => (name ? `${name}=${value}` : value));
  // Node writes a header as Latin-1, and Chromium sends a cookie's UTF-8.
  return pairs.length > 0 ? { Cookie: Buffer.from(pairs.join('; ')).toString('latin1') } : {};
}

const SAME_SITE = { Strict: 'strict', Lax: 'lax', None: 'no_restriction' } as const;

export async function storeCookies(session: Session, url: string, lines: string[]): Promise<void> {
  const { getSetCookies, Headers } = await import('undici');
  for (const cookie of getSetCookies(new Headers(lines.map((line) => ['set-cookie', line])))) {
    const { name, value, path, secure, httpOnly, sameSite, maxAge, expires } = cookie;
    const expiry = maxAge === undefined ? expires : Date.now() + maxAge * 1000;
    await session.cookies.set({
      url,
      name,
      value,
      path,
      secure,
      httpOnly,
      sameSite: sameSite ? SAME_SITE[sameSite] : 'unspecified',
      expirationDate: expiry === undefined ? undefined : Number(expiry) / 1000,
    });
  }
}
