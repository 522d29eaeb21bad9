import type { Manifest } from '../../config/manifest.js';
import { text } from '../../shared/messages.js';

/** What About says, and the buttons that lead somewhere. */
export function aboutText({ name, version, config }: Manifest) {
  const { description, author, homepage, copyright } = config.app;
  const credit = [author?.name && text('about.author', { author: author.name }), copyright];
  const paragraphs = [
    text('about.version', { version }),
    description,
    credit.filter(Boolean).join('\n'),
  ];
  const website = homepage ?? author?.url;
  const address = author?.email && encodeURIComponent(author.email).replace('%40', '@');
  return {
    title: text('about.title', { app: name }),
    message: name,
    detail: paragraphs.filter(Boolean).join('\n\n'),
    links: [
      ...(website ? [{ label: text('about.website'), url: website }] : []),
      ...(address ? [{ label: text('about.email'), url: `mailto:${address}` }] : []),
    ],
  };
}
