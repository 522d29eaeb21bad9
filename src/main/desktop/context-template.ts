import type { ContextMenuParams } from 'electron';
import { strings } from '../../shared/strings.js';
import { groups, type Item } from './menu-items.js';

export type Clicked = Pick<
  ContextMenuParams,
  'linkURL' | 'mediaType' | 'srcURL' | 'isEditable' | 'selectionText' | 'editFlags'
>;

type Action = keyof typeof strings.menu;

/** What can be done on this page; an action that is absent gets no item. */
export type Actions = Partial<Record<Action | 'backToLauncher', (() => void) | false>>;

/** The context menu for what was clicked. `added` goes with the items for the whole page. */
export function contextTemplate(clicked: Clicked, actions: Actions, added: Item[] = []): Item[] {
  const labels = { ...strings.menu, backToLauncher: strings.backToLauncher };
  const offer = (...names: (keyof Actions)[]): Item[] =>
    names.flatMap((name) => {
      const click = actions[name];
      return click ? [{ label: labels[name], click }] : [];
    });
  const { editFlags: can, isEditable } = clicked;
  const specific = groups(
    clicked.linkURL !== '' && offer('openLink', 'copyLink'),
    (clicked.mediaType === 'image' || clicked.mediaType === 'canvas') &&
      offer('copyImage', ...(clicked.srcURL ? (['saveImage'] as const) : [])),
    isEditable && [
      { role: 'undo', enabled: can.canUndo },
      { role: 'redo', enabled: can.canRedo },
    ],
    isEditable && [
      { role: 'cut', enabled: can.canCut },
      { role: 'copy', enabled: can.canCopy },
      { role: 'paste', enabled: can.canPaste },
      { role: 'selectAll', enabled: can.canSelectAll },
    ],
    !isEditable && clicked.selectionText !== '' && [{ role: 'copy' }],
  );
  if (specific.length > 0) return specific;
  return groups(
    offer('back', 'reload', 'backToLauncher'),
    offer('find', 'savePdf', 'print'),
    added,
  );
}
