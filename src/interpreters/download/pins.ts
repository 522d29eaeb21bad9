import type { Language } from '../../shared/states.js';

/** What an app gets that states no version. Raise Python together with the two below. */
export const PINNED_VERSIONS: Record<Language, string> = { r: '4.6.1', python: '3.13.15' };

/** The release of python-build-standalone that holds the pinned Python. */
export const PINNED_PYTHON_RELEASE = '20260814';

/** The sums that Astral publishes for its `install_only_stripped` archives of that Python. */
export const PINNED_PYTHON_SUMS: Record<string, string> = {
  'aarch64-apple-darwin': '6d472fc49a4d95e58214a992c4c92aa73fe2a935837a01a9a36bab0bec6d72f3',
  'x86_64-apple-darwin': 'bf87354efcd9ae517da606fcda4e3a3f0d73a6f05ca7cba3c6d3c5270074bfc8',
  'aarch64-unknown-linux-gnu': '985efd78c1c6521b379f7c64c2a25e6a1130f07441d1af8be441aa05260886aa',
  'x86_64-unknown-linux-gnu': 'aaca2af2ab4d7b68a712660d1334c0cfd5ec13c0312ccd30c29122d8d0342320',
  'aarch64-pc-windows-msvc': 'f6bf0fa39ad3668dc1996052ec6eff58c54aa126bf203cf3728a47a830af2b5d',
  'x86_64-pc-windows-msvc': '07c977bbe4abad07e3bbc314608633e6c74eab482a7bae81f4361cda970b45e6',
};
