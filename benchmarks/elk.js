// Reads a list of ELK graphs. The first warms the engine up; the others are timed.
const { json } = require("node:stream/consumers");
const Engine = require("elkjs");

async function main() {
  const engine = new Engine();
  const [warmUp, ...graphs] = await json(process.stdin);
  await engine.layout(warmUp);
  const drawings = [];
  const began = performance.now();
  for (const graph of graphs) drawings.push(await engine.layout(graph));
  const seconds = (performance.now() - began) / 1000;
  const megabytes = process.resourceUsage().maxRSS / 1024;
  process.stdout.write(JSON.stringify({ seconds, megabytes, drawings }));
}

main();
