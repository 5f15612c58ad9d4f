// A Mocha root hook that runs a file's suites and tests last to first.
function reverse(suite) {
  suite.tests.reverse();
  suite.suites.reverse().forEach(reverse);
}

export const mochaHooks = {
  beforeAll() {
    reverse(this.test.parent);
  },
};
