// Matrices of 4 x 4 as lists of 16 numbers, column after column: m11, m12, m13, m14, m21 and so on.
"use strict";

/** @typedef {number[]} Matrix */

/** @param {ArrayLike<number>} flat a, b, c, d, e and f @returns {Matrix} */
const fromFlat = (flat) => [flat[0], flat[1], 0, 0, flat[2], flat[3], 0, 0, 0, 0, 1, 0, flat[4], flat[5], 0, 1];

/** @param {number} x @param {number} y @param {number} z @returns {Matrix} */
const translation = (x, y, z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];

/** @param {number} x @param {number} y @param {number} z @returns {Matrix} */
const scaling = (x, y, z) => [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];

/** @param {number} degrees */
const radians = (degrees) => (degrees * Math.PI) / 180;

/** @param {number} x @param {number} y Both are in degrees. */
const skewing = (x, y) => fromFlat([1, Math.tan(radians(y)), Math.tan(radians(x)), 1, 0, 0]);

/** A turn about an axis, by Rodrigues' formula. @param {number[]} axis @param {number} degrees @returns {Matrix} */
function rotation(axis, degrees) {
  const length = Math.hypot(...axis);
  if (length === 0) return scaling(1, 1, 1);
  const [x, y, z] = axis.map((component) => component / length);
  // Quarter turns are exact.
  const exact = degrees % 90 === 0 ? Math.round : Number;
  const [sin, cos] = [exact(Math.sin(radians(degrees))), exact(Math.cos(radians(degrees)))];
  const along = (/** @type {number} */ component) => component * component + (1 - component * component) * cos;
  const [xy, xz, yz] = [x * y, x * z, y * z].map((product) => product * (1 - cos));
  return [
    ...[along(x), xy + z * sin, xz - y * sin, 0],
    ...[xy - z * sin, along(y), yz + x * sin, 0],
    ...[xz + y * sin, yz - x * sin, along(z), 0],
    ...[0, 0, 0, 1],
  ];
}

/** The product with another matrix, or with one column. @param {Matrix} left @param {number[]} right */
function product(left, right) {
  return right.map((_, index) => {
    const row = index % 4;
    let sum = 0;
    for (let term = 0; term < 4; term++) sum += left[4 * term + row] * right[index - row + term];
    return sum;
  });
}

/** The inverse by cofactors, if there is one. @param {Matrix} matrix @returns {Matrix | null} */
function inverse(matrix) {
  const cofactors = matrix.map((_, place) => {
    const [column, row] = [place >> 2, place & 3];
    const [a, b, c, d, e, f, g, h, i] = matrix.filter((_, other) => other >> 2 !== column && (other & 3) !== row);
    const minor = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
    return (column + row) % 2 === 0 ? minor : -minor;
  });
  const determinant = [0, 1, 2, 3].reduce((sum, row) => sum + matrix[row] * cofactors[row], 0);
  if (determinant === 0 || !Number.isFinite(determinant)) return null;
  // Adding zero turns a negative zero into the plain one.
  return matrix.map((_, place) => cofactors[4 * (place & 3) + (place >> 2)] / determinant + 0);
}

module.exports = { fromFlat, inverse, product, rotation, scaling, skewing, translation };
