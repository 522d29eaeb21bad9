/** Passes on a stream of text without the secret, even where a chunk ends in the middle of it. */
export function secretBlanker(
  secret: string,
  write: (text: string) => void,
): (chunk: string) => void {
  let held = '';
  return (chunk) => {
    const text = (held + chunk).replaceAll(secret, '[secret]');
    let length = Math.min(secret.length - 1, text.length);
    while (length > 0 && !text.endsWith(secret.slice(0, length))) length--;
    held = text.slice(text.length - length);
    if (length < text.length) write(text.slice(0, text.length - length));
  };
}
