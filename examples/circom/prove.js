#!/usr/bin/env node
// From a .circom step circuit and a JSON list of private inputs to a verified chain.
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { pipeline } = require("node:stream");
const { parseArgs } = require("node:util");
const StreamArray = require("stream-json/streamers/StreamArray");
const { FalseStep, StepCircuit, requireIntegers } = require("./circuit.js");

const USAGE = "usage: prove.js CIRCUIT.circom INPUTS.json -o FOLDER [--start VALUE,...]";
const ORIGAMI = process.env.ORIGAMI ?? path.join(__dirname, "../../build/origami");

// The list's entries, one at a time. Numbers come as text, so that long ones keep all their digits.
async function* entries(file) {
  const parser = StreamArray.withParser({ numberAsString: true });
  try {
    for await (const { value } of pipeline(fs.createReadStream(file), parser, () => {})) {
      yield value;
    }
  } catch (error) {
    throw new Error(`${file}: ${error.message}`);
  }
}

// The constraint that a witness breaks, with its signals. A failed `assert` need not break any.
function brokenConstraint(circuit, witness) {
  const how = { input: witness, encoding: "utf8" };
  const { status, stderr } = spawnSync(ORIGAMI, ["check", circuit.r1cs, "-"], how);
  return status === 1 ? stderr.replace(/^.*step 0: /, "") : "";
}

// Writes each step's witness once the pipe has taken the one before, while the prover reads.
async function feed(pipe, circuit, file, start) {
  const run = { steps: 0, state: start };
  pipe.on("error", () => {}); // The prover has ended, and says why.
  for await (const inputs of entries(file)) {
    const { witness, state } = await circuit.step(run.state, inputs).catch((error) => {
      const signals = error.witness ? brokenConstraint(circuit, error.witness) : "";
      error.message = `${file}: step ${run.steps}: ${error.message}${signals}`.trim();
      throw error;
    });
    if (await new Promise((written) => pipe.write(witness, written))) {
      break;
    }
    run.steps++;
    run.state = state;
  }
  if (run.steps === 0 && !pipe.errored) {
    throw new Error(`${file}: the list is empty`);
  }
  return run;
}

async function prove(circuit, file, start, proof) {
  const words = ["prove", circuit.r1cs, "-", "--chain", "-o", proof];
  const prover = spawn(ORIGAMI, words, { stdio: ["pipe", "inherit", "inherit"] });
  await once(prover, "spawn");
  const ended = once(prover, "exit");
  try {
    const run = await feed(prover.stdin, circuit, file, start);
    prover.stdin.end();
    const [status] = await ended;
    return { ...run, status };
  } catch (error) {
    prover.kill(); // At the end of its input, it would prove the steps so far.
    await ended;
    throw error;
  }
}

function startOf(circuit, text) {
  const start = text?.split(",") ?? circuit.stateNames.map(() => "0");
  if (start.length !== circuit.stateNames.length) {
    throw new Error(`--start needs a value for each of ${circuit.stateNames.join(", ")}`);
  }
  requireIntegers("--start", start);
  return start;
}

async function main() {
  const options = { output: { type: "string", short: "o" }, start: { type: "string" } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 2 || !values.output) {
    throw new Error(USAGE);
  }
  const [source, inputs] = positionals;
  const proof = path.join(values.output, "proof");
  const expected = path.join(values.output, "expected.json");
  fs.mkdirSync(values.output, { recursive: true });

  const circuit = await StepCircuit.compile(source, values.output);
  const start = startOf(circuit, values.start);
  const { status, steps, state } = await prove(circuit, inputs, start, proof);
  if (status !== 0) {
    return status;
  }
  fs.writeFileSync(expected, JSON.stringify({ steps, chain: { state: { start, end: state } } }));
  const words = ["verify", circuit.r1cs, proof, "--chain", "--expect", expected];
  return spawnSync(ORIGAMI, words, { stdio: "inherit" }).status;
}

main().then(
  (status) => {
    process.exitCode = status ?? 2;
  },
  (error) => {
    console.error(`prove.js: ${error.message}`);
    process.exitCode = error instanceof FalseStep ? 1 : 2;
  },
);
