// Stands for the engines while src/npm/declare.js runs, so that the declarations name their classes.
declare module 'three' {
  export class Material {}
  export class Object3D {}
  export class Mesh extends Object3D {}
  export class BufferGeometry {}
  export class Vector3 {}
}

declare module '@babylonjs/core' {
  export class Material {}
  export class Node {}
  export class AbstractMesh extends Node {}
  export class Geometry {}
  export class Vector3 {}
}

declare module 'p5' {
  class p5 {}
  namespace p5 {
    class Graphics {}
    class Vector {}
  }
  export default p5;
}
