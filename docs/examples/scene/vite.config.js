import warpc from 'warpc/vite';

export default { base: './', plugins: [warpc()] };
