import { defineConfig } from 'vite';

export default defineConfig({
  // The server sets the page's base, since the console may be under any prefix.
  base: './',
  // The content security policy allows no data: URLs.
  build: { outDir: '../../dist/console', emptyOutDir: true, assetsInlineLimit: 0, modulePreload: false },
});
