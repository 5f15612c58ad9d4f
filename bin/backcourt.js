#!/usr/bin/env node
import '../dist/harness/commands/main.js';
