import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSlug, slugOf } from './slug.js';

test.each([
  ['My Dashboard (v2)', 'my-dashboard-v2'],
  ['01_hello', '01-hello'],
  ['Données Météo', 'donnees-meteo'],
  ['../../etc', 'etc'],
])('%s becomes %s', (name, slug) => expect(slugOf(name)).toBe(slug));

test('names without ASCII letters get distinct slugs that never change', () => {
  const names = ['数据', '报告', '数据 1', '报告 1', 'Отчёт', '📊', '📈', '???', 'con'];
  expect(new Set(names.map(slugOf)).size).toBe(names.length);
  // Installed apps find their data by it.
  expect(slugOf('数据')).toBe('app-5440f742');
  expect(slugOf('Отчёт'.normalize('NFD'))).toBe(slugOf('Отчёт'));
});

test('every name gives a valid slug, which is its own slug', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: 'binary' }), fc.string({ maxLength: 200, size: 'max' })),
      (name) => {
        const slug = slugOf(name);
        expect(slug).toMatch(/^[a-z\d][a-z\d-]{0,63}$/);
        expect(isSlug(slug) && slugOf(slug)).toBe(slug);
      },
    ),
  );
});
