import type { Layout } from '../../../../checker/show/pictures/layout/layout';
import type { Box, Group, Position } from '../../../../checker/show/pictures/layout/shapes';

const overlap = (a: number[], b: number[]) =>
  Math.min(Math.max(...a), Math.max(...b)) - Math.max(Math.min(...a), Math.min(...b));

/** Two messages that run along each other, and labels that lie on an arrow or on each other. It reads the shapes. */
export function clashesIn({ shapes, grids }: Layout): string[] {
  const groups = shapes.filter((shape): shape is Group => shape.shape === 'group');
  const labels = groups.filter(({ data }) => 'since' in data).map((group) => group.shapes[0] as Box);
  const covers = ({ x, y, width, height }: Box, a: Position, b: Position) =>
    overlap([x, x + width], [a.x, b.x]) >= 0 && overlap([y, y + height], [a.y, b.y]) >= 0;
  // Each arrow's first leg leaves its own label.
  const legs = groups
    .filter(({ data }) => data.part === 'arrows')
    .flatMap((group, panel) =>
      grids[panel].routes.flatMap(({ arrow: { from, sent, kind, badge } }, i) => {
        const path = group.shapes[i];
        const points = path.shape === 'path' ? path.strokes[0] : [];
        const broadcast = `${kind} ${badge} from lane ${from} at ${sent}`;
        return points.slice(2).map((b, k) => ({ a: points[k + 1], b, broadcast }));
      }),
    );
  const along = (axis: 'x' | 'y', across: 'x' | 'y', one: (typeof legs)[number], other: typeof one) =>
    [one, other].every(({ a, b }) => a[across] === b[across]) &&
    Math.abs(one.a[across] - other.a[across]) < 3.5 &&
    overlap([one.a[axis], one.b[axis]], [other.a[axis], other.b[axis]]) > 1;
  return [
    ...legs.flatMap((one, i) =>
      legs
        .slice(0, i)
        .filter(
          (other) =>
            other.broadcast !== one.broadcast && (along('x', 'y', one, other) || along('y', 'x', one, other)),
        )
        .map((other) => `${one.broadcast} merges with ${other.broadcast}`),
    ),
    ...legs
      .filter(({ a, b }) => labels.some((box) => covers(box, a, b)))
      .map(({ broadcast }) => `a label hides ${broadcast}`),
    ...labels
      .filter((box, i) =>
        labels
          .slice(0, i)
          .some((other) => covers(other, box, { x: box.x + box.width, y: box.y + box.height })),
      )
      .map(({ x, y }) => `two labels at ${x}, ${y}`),
  ];
}
