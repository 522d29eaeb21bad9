const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH', 'CL', 'CO', 'VE', 'PR'];

export const paperOf = (country: string): 'Letter' | 'A4' =>
  LETTER_COUNTRIES.includes(country) ? 'Letter' : 'A4';

/** A file name that each system takes. */
export function pdfName(title: string): string {
  const plain = title.replaceAll(/[\p{Cc}\s<>:"/\\|?*]+/gu, ' ').replaceAll(/^[ .]+|[ .]+$/g, '');
  return `${Array.from(plain).slice(0, 60).join('') || 'page'}.pdf`;
}
