import type { Manifest } from '../../config/manifest.js';
import { strings } from '../../shared/strings.js';

/** What About says, and the buttons that lead somewhere. */
export function aboutText({ name, version, config }: Manifest) {
  const { description, author, homepage, copyright } = config.app;
  const credit = [author?.name && strings.about.author(author.name), copyright];
  const paragraphs = [
    strings.about.version(version),
    description,
    credit.filter(Boolean).join('\n'),
  ];
  const website = homepage ?? author?.url;
  const address = author?.email && encodeURIComponent(author.email).replace('%40', '@');
  return {
    title: strings.about.title(name),
    message: name,
    detail: paragraphs.filter(Boolean).join('\n\n'),
    links: [
      ...(website ? [{ label: strings.about.website, url: website }] : []),
      ...(address ? [{ label: strings.about.email, url: `mailto:${address}` }] : []),
    ],
  };
}
