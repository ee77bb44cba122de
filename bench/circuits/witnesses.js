// node witnesses.js FOLDER NAME: writes FOLDER/N.wtns for entry N of FOLDER/inputs.json.
const fs = require("node:fs");
const path = require("node:path");

async function main(folder, name) {
  const generated = path.resolve(folder, `${name}_js`);
  const load = require(path.join(generated, "witness_calculator.js"));
  const calculator = await load(fs.readFileSync(path.join(generated, `${name}.wasm`)));
  const inputs = JSON.parse(fs.readFileSync(path.join(folder, "inputs.json"), "utf8"));
  for (const [step, input] of inputs.entries()) {
    fs.writeFileSync(path.join(folder, `${step}.wtns`), await calculator.calculateWTNSBin(input));
  }
}

main(...process.argv.slice(2));
