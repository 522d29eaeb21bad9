export interface ImageReference {
  /** As typed, without tag or digest. */
  repository: string;
  /** A tag, or a digest such as `sha256:...`. */
  version: string;
  registry: string;
  full: string;
}

export const DOCKER_HUB = 'docker.io';

/** A digest in `image` beats `tag`, which beats a tag in `image`. */
export function parseReference(image: string, tag: string | null = null): ImageReference {
  const [name = '', digest] = image.split('@');
  const [, repository = name, ownTag] = /^(.*):([^:/]+)$/.exec(name) ?? [];
  // `tag: latest` often comes from a template, so it does not override a tag in `image`.
  const version = digest ?? (tag === 'latest' ? ownTag : (tag ?? ownTag)) ?? 'latest';
  const [first = '', ...rest] = repository.split('/');
  const namesHost = rest.length > 0 && (/[.:]/.test(first) || first === 'localhost');
  return {
    repository,
    version,
    registry: namesHost ? first : DOCKER_HUB,
    full: `${repository}${digest ? '@' : ':'}${version}`,
  };
}
