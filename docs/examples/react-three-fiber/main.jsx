// Run `make npm` at the top of the checkout, and then `npm install` and `npm start` in this folder.
import { Canvas } from '@react-three/fiber';
import { StrictMode, useLayoutEffect, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import applyBend from './bend.warp?three';

/** Warps the object that gets the returned ref, and keeps the uniforms up to date. */
function useWarp(applyWarp, values) {
  const object = useRef();
  const warp = useRef();
  useLayoutEffect(() => {
    warp.current = applyWarp(object.current);
    return warp.current.remove;
  }, [applyWarp]);
  useLayoutEffect(() => {
    warp.current.set(values);
  });
  return object;
}

/** The pointer meets the warped surface. */
function Reed({ amount }) {
  const [isHovered, setHovered] = useState(false);
  return (
    <mesh
      ref={useWarp(applyBend, { amount })}
      castShadow
      onPointerOver={() => setHovered(true)}
      onPointerOut={() => setHovered(false)}
    >
      {/* A warp moves vertices, so the mesh needs enough of them. */}
      <cylinderGeometry args={[0.3, 0.45, 3, 32, 48]} />
      <meshStandardMaterial color={isHovered ? 'gold' : 'seagreen'} roughness={0.4} />
    </mesh>
  );
}

function App() {
  const [amount, setAmount] = useState(0.6);
  const [isReady, setReady] = useState(false);
  return (
    <>
      <label>
        amount
        <input
          type="range"
          min="0"
          max="1"
          step="0.01"
          value={amount}
          disabled={!isReady}
          onChange={({ target }) => setAmount(target.valueAsNumber)}
        />
      </label>
      <Canvas shadows="percentage" camera={{ position: [0, 1.5, 7], fov: 40 }} onCreated={() => setReady(true)}>
        <ambientLight intensity={0.6} />
        <directionalLight position={[-3, 5, 3]} intensity={2.5} castShadow />
        <Reed amount={amount} />
        <mesh position-y={-1.5} rotation-x={-Math.PI / 2} receiveShadow>
          <circleGeometry args={[4, 64]} />
          <meshLambertMaterial color="lightsteelblue" />
        </mesh>
      </Canvas>
    </>
  );
}

createRoot(document.querySelector('main')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
