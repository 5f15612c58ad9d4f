throw new Error('This spec file cannot be loaded.');
