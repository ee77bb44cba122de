#!/usr/bin/env node
// From the circom ledger's inputs to a contract that accepts its new balance.
// usage: demo.js [SETUP]. It runs $ORIGAMI, or else build/origami, and works in build/ethereum.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { compile, deploy, withNode } from "./chain.js";

const FOLDER = "build/ethereum";
const FIRST_BALANCE = 100;

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const file = (name) => `${FOLDER}/${name}`;

function origami(...words) {
  const env = { ...process.env, CIRCOM: beside("node_modules/.bin/circom2") };
  const command = process.env.ORIGAMI ?? beside("../../build/origami");
  return execFileSync(command, words, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

function prove(setup) {
  fs.mkdirSync(FOLDER, { recursive: true });
  if (!setup) {
    setup = file("setup");
    console.log(origami("setup", "--rows", "2^18", "-o", setup));
  }
  const source = [beside("../circom/ledger.circom"), "-l", beside("node_modules"), "--build", FOLDER];
  const inputs = ["--inputs", beside("../circom/entries.json"), "--start", `${FIRST_BALANCE},0`];
  const forEvm = ["--chain", "--srs", setup, "--final", "evm"];
  console.log(origami("prove", ...source, ...inputs, "--recursive", ...forEvm, "-o", file("proof")));
  console.log(origami("key", file("ledger.r1cs"), ...forEvm, "-o", file("key")));
  console.log(origami("solidity", file("key"), "-o", file("Verifier.sol")));
  return origami("calldata", file("key"), file("proof"));
}

async function submit(signer, data) {
  const contracts = compile({
    "Verifier.sol": fs.readFileSync(file("Verifier.sol"), "utf8"),
    "Ledger.sol": fs.readFileSync(beside("Ledger.sol"), "utf8"),
  });
  const verifier = await deploy(signer, contracts.OrigamiVerifier);
  const alone = await signer.sendTransaction({ to: verifier.target, data });
  console.log(`The verifier accepts the proof for ${(await alone.wait()).gasUsed} gas.`);

  const ledger = await deploy(signer, contracts.Ledger, verifier.target, FIRST_BALANCE);
  const { proof, steps, end } = verifier.interface.decodeFunctionData("verify", data);
  const refusal = (...values) =>
    ledger.advance.staticCall(...values).then(
      () => Promise.reject(new Error("the ledger accepts a false claim")),
      (error) => verifier.interface.parseError(error.data).name,
    );
  console.log(`A higher balance is refused: ${await refusal(proof, steps, [end[0] + 1n, end[1]])}.`);
  await (await ledger.advance(proof, steps, [...end])).wait();
  console.log(`After ${steps} private entries, the ledger's balance is ${await ledger.balance()}.`);
  console.log(`The same proof again is refused: ${await refusal(proof, steps, [...end])}.`);
}

try {
  const data = prove(process.argv[2]);
  await withNode((signer) => submit(signer, data));
} catch (error) {
  console.error(`demo.js: ${error.message}`);
  process.exitCode = 2;
}
