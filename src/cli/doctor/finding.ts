export interface Finding {
  name: string;
  ok: boolean;
  /** The version and place of what was found, or what is wrong. */
  detail: string;
  /** Present with each lack. */
  remedy?: string;
}

export const present = (name: string, detail: string): Finding => ({ name, ok: true, detail });

export const lacking = (name: string, detail: string, remedy: string): Finding => ({
  name,
  ok: false,
  detail,
  remedy,
});
