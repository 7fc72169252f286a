// The module for Babylon.js names the package that most projects use. The tests install the
// single-file build, which has the same classes and needs no bundler.
/// <reference types="babylonjs" />

declare module '@babylonjs/core' {
  export * from 'babylonjs';
}
