import type { ContextMenuParams } from 'electron';
import { text } from '../../shared/messages.js';
import { groups, roleItem, type Item, type ItemName } from './menu-items.js';

export type Clicked = Pick<
  ContextMenuParams,
  'linkURL' | 'mediaType' | 'srcURL' | 'isEditable' | 'selectionText' | 'editFlags'
>;

/** What can be done on this page; an action that is absent gets no item. */
export type Actions = Partial<Record<ItemName, (() => void) | false>>;

/** The context menu for what was clicked. `added` goes with the items for the whole page. */
export function contextTemplate(clicked: Clicked, actions: Actions, added: Item[] = []): Item[] {
  const offer = (...names: ItemName[]): Item[] =>
    names.flatMap((name) => {
      const click = actions[name];
      return click ? [{ label: text(`menu.${name}`), click }] : [];
    });
  const { editFlags: can, isEditable } = clicked;
  const specific = groups(
    clicked.linkURL !== '' && offer('openLink', 'copyLink'),
    (clicked.mediaType === 'image' || clicked.mediaType === 'canvas') &&
      offer('copyImage', ...(clicked.srcURL ? (['saveImage'] as const) : [])),
    isEditable && [roleItem('undo', can.canUndo), roleItem('redo', can.canRedo)],
    isEditable && [
      roleItem('cut', can.canCut),
      roleItem('copy', can.canCopy),
      roleItem('paste', can.canPaste),
      roleItem('selectAll', can.canSelectAll),
    ],
    !isEditable && clicked.selectionText !== '' && [roleItem('copy')],
  );
  if (specific.length > 0) return specific;
  return groups(
    offer('back', 'forward', 'reload', 'openBookmark', 'backToLauncher'),
    offer('find', 'savePdf', 'print'),
    added,
  );
}
