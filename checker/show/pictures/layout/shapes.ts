/** A drawing that every renderer can make. Lengths are in pixels, and y grows downward. */

export const COLORS = {
  paper: '#ffffff',
  ink: '#1f2328',
  muted: '#59636e',
  rule: '#c8ced5',
  shade: '#f0f4f8',
  blue: '#0b62b0',
  red: '#c1272d',
  amber: '#a86400',
  sand: '#fbe7bd',
  green: '#1a7f4b',
  violet: '#6639ba',
  lilac: '#f1eafd',
} as const;

export type Color = keyof typeof COLORS;

export interface Position {
  readonly x: number;
  readonly y: number;
}

export interface Pen {
  readonly color: Color;
  readonly width: number;
  /** The lengths of a dash and of a gap. */
  readonly dash?: readonly [number, number];
}

export interface Box extends Position {
  readonly shape: 'box';
  readonly width: number;
  readonly height: number;
  readonly radius?: number;
  readonly fill?: Color;
  readonly pen?: Pen;
}

/** Each stroke is a line through its points. `head` puts an arrowhead on the last point. */
export interface Path {
  readonly shape: 'path';
  readonly strokes: readonly (readonly Position[])[];
  readonly pen: Pen;
  readonly head?: boolean;
  readonly faint?: boolean;
}

/** `y` is the middle of the line. */
export interface Label extends Position {
  readonly shape: 'label';
  readonly text: string;
  readonly size: number;
  readonly anchor?: 'start' | 'middle' | 'end';
  readonly color?: Color;
  readonly bold?: boolean;
}

/** Shapes that a page shows or hides together. `data` names them for its script. */
export interface Group {
  readonly shape: 'group';
  readonly data: Readonly<Record<string, string | number>>;
  readonly shapes: readonly Figure[];
}

export type Figure = Box | Path | Label | Group;

/** A part of a drawing, and the y at which the next part may begin. */
export interface Block {
  readonly shapes: readonly Figure[];
  readonly bottom: number;
}

export interface Drawing {
  readonly title: string;
  readonly description: string;
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Figure[];
}

export const PICTURE_WIDTH = 900;
export const MARGIN = 20;
export const HAIRLINE: Pen = { color: 'rule', width: 1 };

export function line(x1: number, y1: number, x2: number, y2: number, pen: Pen = HAIRLINE): Path {
  const stroke = [
    { x: x1, y: y1 },
    { x: x2, y: y2 },
  ];
  return { shape: 'path', strokes: [stroke], pen };
}

export function label(
  x: number,
  y: number,
  text: string,
  size: number,
  style: Pick<Label, 'anchor' | 'color' | 'bold'> = {},
): Label {
  return { shape: 'label', x, y, text, size, ...style };
}

/** A length as it is written in a file. */
export const rounded = (length: number): number => Math.round(length * 10) / 10;
