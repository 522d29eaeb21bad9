export const XML_HEADER = '<?xml version="1.0" encoding="UTF-8"?>';

/** Text for an element or an attribute, without the characters that XML cannot hold. */
export const xmlText = (text: string): string =>
  text
    .replaceAll(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
