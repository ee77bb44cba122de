// Runs circom's calculator on the lines of STEPS.jsonl.
//
//   node calculator.js serve WASM STEPS.jsonl   answers "witness REPEATS", as harness/worker.py describes
//   node calculator.js batch WASM STEPS.jsonl   prints the .wtns files, end to end
//   node calculator.js chain WASM STEPS.jsonl   the same; after the first, `before` is the last outputs
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");

const WIRE_1 = 76 + 32; // its place in a .wtns file

async function serve(calculator, lines) {
  let next = 0;
  console.log("{}");
  for await (const request of readline.createInterface(process.stdin)) {
    const times = [];
    let witness;
    while (times.length < Number(request.split(" ")[1])) {
      const start = performance.now();
      witness = await calculator.calculateWTNSBin(JSON.parse(lines[next++ % lines.length]));
      times.push((performance.now() - start) / 1000);
    }
    console.log(JSON.stringify({ times, sha256: createHash("sha256").update(witness).digest("hex") }));
  }
}

function output(witness, place) {
  const bytes = Buffer.from(witness.subarray(WIRE_1 + 32 * place, WIRE_1 + 32 * (place + 1)));
  return BigInt(`0x${bytes.reverse().toString("hex")}`);
}

async function print(calculator, lines, isChained) {
  process.stdout.on("error", () => process.exit(1)); // A reader may need only the first steps.
  let before = JSON.parse(lines[0]).before;
  for (const line of lines) {
    const witness = await calculator.calculateWTNSBin({ before, ...JSON.parse(line) });
    if (isChained) {
      before = [before].flat().map((_, place) => output(witness, place));
    }
    await new Promise((written) => process.stdout.write(witness, written));
  }
}

async function main(mode, wasm, steps) {
  const load = require(path.resolve(path.dirname(wasm), "witness_calculator.js"));
  const calculator = await load(fs.readFileSync(wasm));
  const lines = fs.readFileSync(steps, "utf8").trim().split("\n");
  await (mode === "serve" ? serve(calculator, lines) : print(calculator, lines, mode === "chain"));
}

main(...process.argv.slice(2));
