// Usage: node scripts/build-android.js [module...]
import { buildAndroid } from './lib/android.js';
import { main } from './lib/process.js';

const modules = process.argv.slice(2);
await main(() => buildAndroid(modules.length > 0 ? modules : undefined));
