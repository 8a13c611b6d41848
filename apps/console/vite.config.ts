import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  base: '/console/',
  logLevel: 'error',
  build: { outDir: '../../dist/console', emptyOutDir: true },
});
