// In CommonJS, so that these load on first use and a user's bundler still finds them.
exports.requirePlot = () => require('@observablehq/plot');
exports.requireLinkedom = () => require('linkedom');
