export const DESKTOP_CHANNEL = 'desktop:call';

export interface DialogOptions {
  title?: string;
  defaultPath?: string;
  filters?: { name: string; extensions: string[] }[];
}

/** `window.desktop`. Each dialog gives null when the user cancels. */
export interface DesktopBridge {
  openFile(options?: DialogOptions & { multiple?: boolean }): Promise<string | string[] | null>;
  openFolder(options?: DialogOptions): Promise<string | null>;
  saveFile(options?: DialogOptions): Promise<string | null>;
  /** Gives false where the desktop shows no notifications. */
  notify(message: string | { title?: string; body?: string }): Promise<boolean>;
}
