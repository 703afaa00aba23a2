import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  // The service sets the page's <base>, which may be a proxy's sub-path.
  base: "./",
  build: {
    outDir: "../app/static",
    emptyOutDir: true,
    // The service's content security policy allows files, not data: addresses.
    assetsInlineLimit: 0,
    // React Flow's runtime has a directive for React's compiler, which we do not use.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
    license: { fileName: "licenses.md" },
  },
  server: {
    fs: { allow: [".", "../docs", "../README.md"] },
    // The service compares Origin with Host, so the proxy passes both on unchanged.
    proxy: { "/api": { target: "http://127.0.0.1:8000", changeOrigin: false } },
  },
});
