// node report.js NAME_js/NAME.wasm STEPS.jsonl: for each step, prints what circom's calculator logs and
// the SHA-256 of its wires from wire 1 on, or else "fails". Standard error gets the processor time.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");

const WIRE_1 = 76 + 32; // its place in a .wtns file

async function main(wasm, steps) {
  const load = require(path.resolve(path.dirname(wasm), "witness_calculator.js"));
  const code = fs.readFileSync(wasm);
  const print = console.log;
  let calculator = await load(code);
  let least = Infinity;
  for (const line of fs.readFileSync(steps, "utf8").trim().split("\n")) {
    const logged = [];
    console.log = (text) => logged.push(text);
    try {
      const started = process.cpuUsage();
      const witness = await calculator.calculateWTNSBin(JSON.parse(line));
      const { user, system } = process.cpuUsage(started);
      least = Math.min(least, (user + system) / 1000);
      print([...logged, createHash("sha256").update(witness.subarray(WIRE_1)).digest("hex")].join("\n"));
    } catch {
      print("fails");
      calculator = await load(code); // A failure leaves its stack in use.
    }
  }
  console.error(`calculator: ${least.toFixed(3)} ms`);
}

main(...process.argv.slice(2));
