/** A bundler plugin that gives `import` the very classes, or the very types, that `require` gets. */
export const importWrappers = (names, extension) => ({
  name: 'import-wrappers',
  generateBundle() {
    for (const name of names) {
      const source = `export * from './${name}.cjs';\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.${extension}`, source });
    }
  },
});
