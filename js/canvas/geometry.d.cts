// The types of Geometry Interfaces.

type Index = 1 | 2 | 3 | 4;
type FlatValues = Record<"a" | "b" | "c" | "d" | "e" | "f" | `m${1 | 2 | 4}${1 | 2}`, number>;
type Values = FlatValues & Record<`m${Index}${Index}`, number>;

export type DOMMatrix2DInit = Partial<FlatValues>;
export type DOMMatrixInit = Partial<Values> & { is2D?: boolean };
export type DOMPointInit = Partial<Record<"x" | "y" | "z" | "w", number>>;
export type DOMRectInit = Partial<Record<"x" | "y" | "width" | "height", number>>;

export interface DOMPoint extends Required<DOMPointInit> {}
export class DOMPoint {
  constructor(x?: number, y?: number, z?: number, w?: number);
  static fromPoint(other?: DOMPointInit): DOMPoint;
  matrixTransform(matrix?: DOMMatrixInit): DOMPoint;
  toJSON(): Required<DOMPointInit>;
}

export interface DOMRect extends Required<DOMRectInit>, Readonly<Record<"top" | "right" | "bottom" | "left", number>> {}
export class DOMRect {
  constructor(x?: number, y?: number, width?: number, height?: number);
  static fromRect(other?: DOMRectInit): DOMRect;
  toJSON(): Record<string, number>;
}

interface Matrix {
  readonly is2D: boolean;
  readonly isIdentity: boolean;
  translate(x?: number, y?: number, z?: number): DOMMatrix;
  scale(x?: number, y?: number, z?: number, originX?: number, originY?: number, originZ?: number): DOMMatrix;
  scaleNonUniform(x?: number, y?: number): DOMMatrix;
  scale3d(scale?: number, originX?: number, originY?: number, originZ?: number): DOMMatrix;
  rotate(x?: number, y?: number, z?: number): DOMMatrix;
  rotateFromVector(x?: number, y?: number): DOMMatrix;
  rotateAxisAngle(x?: number, y?: number, z?: number, angle?: number): DOMMatrix;
  skewX(angle?: number): DOMMatrix;
  skewY(angle?: number): DOMMatrix;
  multiply(other?: DOMMatrixInit): DOMMatrix;
  flipX(): DOMMatrix;
  flipY(): DOMMatrix;
  inverse(): DOMMatrix;
  transformPoint(point?: DOMPointInit): DOMPoint;
  toFloat32Array(): Float32Array;
  toFloat64Array(): Float64Array;
  toJSON(): Values & { is2D: boolean; isIdentity: boolean };
}

interface MatrixClass<Instance> {
  new (init?: string | Iterable<number>): Instance;
  prototype: Instance;
  fromMatrix(other?: DOMMatrixInit): Instance;
  fromFloat32Array(array: Float32Array): Instance;
  fromFloat64Array(array: Float64Array): Instance;
}

export interface DOMMatrixReadOnly extends Matrix, Readonly<Values> {}
export const DOMMatrixReadOnly: MatrixClass<DOMMatrixReadOnly>;

export interface DOMMatrix extends Matrix, Values {
  multiplySelf(other?: DOMMatrixInit): this;
  preMultiplySelf(other?: DOMMatrixInit): this;
  translateSelf(x?: number, y?: number, z?: number): this;
  scaleSelf(x?: number, y?: number, z?: number, originX?: number, originY?: number, originZ?: number): this;
  scale3dSelf(scale?: number, originX?: number, originY?: number, originZ?: number): this;
  rotateSelf(x?: number, y?: number, z?: number): this;
  rotateFromVectorSelf(x?: number, y?: number): this;
  rotateAxisAngleSelf(x?: number, y?: number, z?: number, angle?: number): this;
  skewXSelf(angle?: number): this;
  skewYSelf(angle?: number): this;
  invertSelf(): this;
  setMatrixValue(transforms: string): this;
}
export const DOMMatrix: MatrixClass<DOMMatrix>;

export {};
