/**
 * Makes a function that finds where the ray through a point of the screen meets the plane z = 0.
 * While the ray misses the plane, the last meeting stays.
 */
export function createPlaneTracker() {
  let last = [0, 0];
  /**
   * @param {ArrayLike<number>} matrix From world space to clip space, column by column.
   * @param {number[]} screen From -1 to 1, rightward and upward.
   */
  return (matrix, screen) => {
    // Each screen coordinate gives one line on the plane: a x + b y + c = 0.
    const [first, second] = screen.map((at, row) =>
      [0, 4, 12].map((column) => matrix[column + row] - at * matrix[column + 3]),
    );
    const determinant = first[0] * second[1] - first[1] * second[0];
    const x = (first[1] * second[2] - first[2] * second[1]) / determinant;
    const y = (first[2] * second[0] - first[0] * second[2]) / determinant;
    const ahead = matrix[3] * x + matrix[7] * y + matrix[15] > 0;
    if (ahead && Number.isFinite(x + y)) last = [x, y];
    return last;
  };
}
