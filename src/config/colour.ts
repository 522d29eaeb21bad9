import names from 'color-name';

const HEX = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:%|deg|turn)?`;
const FUNCTION = new RegExp(
  String.raw`^(?:rgba?|hsla?|hwb|(?:ok)?lab|(?:ok)?lch)\( *${NUMBER}(?:(?: *[,/] *| +)${NUMBER}){2,3} *\)$`,
  'i',
);

/** Whether the text is one CSS colour and nothing else, so that it is safe in a style sheet. */
export const isColour = (text: string): boolean =>
  HEX.test(text) ||
  FUNCTION.test(text) ||
  Object.hasOwn(names, text.toLowerCase()) ||
  text.toLowerCase() === 'transparent';
