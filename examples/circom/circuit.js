// Compiles a step circuit, and computes the witnesses of its steps.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");

const MODULES = path.join(__dirname, "node_modules");
const VALUE_BYTES = 32;
const WIRE_0 = 76; // where the values start in a .wtns file that circom's calculator writes

// The inputs are well formed, and the step does not hold for them.
class FalseStep extends Error {
  constructor(message, witness) {
    super(message);
    this.witness = witness;
  }
}

// Returns what the compiler printed.
function compile(source, folder) {
  const compiler = require.resolve("circom2/cli.js");
  const flags = ["--r1cs", "--sym", "--wasm"];
  // The compiler runs as WebAssembly, and looks for includes only below its working folder.
  const paths = [path.resolve(source), "-l", MODULES, "-o", path.resolve(folder)];
  const done = spawnSync(process.execPath, [compiler, ...flags, ...paths], {
    cwd: path.parse(MODULES).root,
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
  });
  if (done.status !== 0) {
    throw new Error(`${source} does not compile`);
  }
  return done.stdout;
}

// circom's calculator stops at a false `===`, of which it knows only the line. This gives one that
// goes on, for messages only: Origami needs a whole witness to name the signals.
function withoutStops(wasm) {
  // The import numbered 1 notes the line, and 4 is the code of a failed assertion.
  const stop = Buffer.from("100141040f0b", "hex"); // call 1; i32.const 4; return; end
  const goOn = Buffer.from("10010101010b", "hex"); // call 1; nop; nop; nop; end
  const changed = Buffer.from(wasm);
  for (let at = wasm.indexOf(stop); at >= 0; at = wasm.indexOf(stop, at + 1)) {
    goOn.copy(changed, at);
  }
  return changed;
}

// A .sym file starts with the outputs, the public inputs and the private inputs, in this order.
async function signalNames(sym, count) {
  const names = [];
  for await (const line of readline.createInterface(fs.createReadStream(sym))) {
    if (names.length === count) {
      break;
    }
    names.push(line.split(",main.")[1]);
  }
  return names;
}

class StepCircuit {
  static async compile(source, folder) {
    const report = compile(source, folder);
    const count = (what) => Number(report.match(`${what}: (\\d+)`)[1]);
    const width = count("public outputs");
    if (width === 0 || width !== count("public inputs")) {
      throw new Error(`${source} needs as many public inputs as outputs, and at least one`);
    }
    const name = path.parse(source).name;
    const file = (ending) => path.join(folder, name + ending);
    const names = await signalNames(file(".sym"), 2 * width + count("private inputs"));
    const load = require(path.resolve(file("_js/witness_calculator.js")));
    const wasm = fs.readFileSync(file(`_js/${name}.wasm`));
    return Object.assign(new StepCircuit(), {
      r1cs: file(".r1cs"),
      stateNames: names.slice(width, 2 * width),
      privateNames: new Set(names.slice(2 * width).map((signal) => signal.split(/[.[]/)[0])),
      calculator: await load(wasm),
      loadWithoutStops: () => load(withoutStops(wasm)),
    });
  }

  // The calculator's input: the private signals, and the state with its arrays put together.
  #signals(state, inputs) {
    const given = Object.keys(inputs ?? {});
    const missing = [...this.privateNames].filter((name) => !given.includes(name));
    const unknown = given.filter((name) => !this.privateNames.has(name));
    if (missing.length > 0) {
      throw new Error(`no value for the signal ${missing.join(", ")}`);
    }
    if (unknown.length > 0) {
      throw new Error(`the circuit has no private input ${unknown.join(", ")}`);
    }
    given.forEach((name) => requireIntegers(name, inputs[name]));
    const signals = { ...inputs };
    this.stateNames.forEach((name, i) => {
      (signals[name.replace(/(\[\d+\])+$/, "")] ??= []).push(state[i]);
    });
    return signals;
  }

  // A step's .wtns bytes, and the state that it leaves: its outputs, from wire 1 on.
  async step(state, inputs) {
    const signals = this.#signals(state, inputs);
    try {
      const witness = await this.calculator.calculateWTNSBin(signals);
      return { witness, state: state.map((_, i) => wire(witness, 1 + i)) };
    } catch (error) {
      if (!error.message.includes("Assert Failed")) {
        throw error;
      }
      const calculator = await this.loadWithoutStops();
      const witness = await calculator.calculateWTNSBin(signals).catch(() => null);
      throw new FalseStep(error.message.replace(/^Error: /, ""), witness);
    }
  }
}

function requireIntegers(name, value) {
  if (value !== null && typeof value === "object") {
    Object.values(value).forEach((inner) => requireIntegers(name, inner));
  } else if (!/^(-?\d+|0x[\da-f]+|true|false)$/i.test(value)) {
    throw new Error(`${name}: ${JSON.stringify(value)} is not an integer`);
  }
}

function wire(witness, number) {
  const start = WIRE_0 + number * VALUE_BYTES;
  const bytes = Buffer.from(witness.subarray(start, start + VALUE_BYTES));
  return BigInt(`0x${bytes.reverse().toString("hex")}`).toString();
}

module.exports = { FalseStep, StepCircuit, requireIntegers };
