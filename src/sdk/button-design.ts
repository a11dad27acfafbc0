export interface ButtonSize {
  height: number;
  fontSize: number;
}

export interface ButtonTheme {
  fill: string;
  border: string;
  ink: string;
}

/** The login button in the operator's name and colour. The server puts it into the script, and draws images from it. */
export interface ButtonDesign {
  /** In each language on offer, the usual one first. */
  labels: [tag: string, direction: 'ltr' | 'rtl', label: string][];
  /** A path to stroke, on a 24-unit square. */
  icon: string;
  sizes: Record<'small' | 'medium' | 'large', ButtonSize>;
  themes: Record<'brand' | 'light' | 'dark', ButtonTheme>;
}
