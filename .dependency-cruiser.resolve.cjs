// package.json points the `#name` imports at dist/; the layer rules need the source.
// dependency-cruiser takes aliases only in the form of a webpack configuration.
const libraries = process.getBuiltinModule('node:fs').readdirSync(`${__dirname}/libs`);

module.exports = {
  resolve: {
    alias: {
      ...Object.fromEntries(libraries.map((name) => [`#${name}$`, `${__dirname}/libs/${name}/src/index.ts`])),
      '#migrations$': `${__dirname}/migrations/index.ts`,
      '#sandbox$': `${__dirname}/apps/sandbox/src/index.ts`,
    },
  },
};
