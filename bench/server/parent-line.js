// Loaded into each Node contender: it tells its RSS when asked, and ends with the benchmark.
process.on('message', () => process.send(process.memoryUsage.rss())).on('disconnect', () => process.exit());
