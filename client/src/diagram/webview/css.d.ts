// esbuild bundles an imported stylesheet into dist/diagram.css.
declare module '*.css';
