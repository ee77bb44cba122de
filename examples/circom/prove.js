#!/usr/bin/env node
// From a .circom step circuit and its JSON inputs to a verified chain. It has no `require` and no
// `import` statement, so that it runs in a project of either type.
const USAGE = "usage: prove.js CIRCUIT.circom INPUTS.json -o FOLDER [--start VALUE,...] [-l FOLDER]";

async function main() {
  const [{ spawnSync }, fs, path, { parseArgs }] = await Promise.all(
    ["child_process", "fs", "path", "util"].map((name) => import(`node:${name}`)),
  );
  const options = {
    output: { type: "string", short: "o" },
    start: { type: "string" },
    library: { type: "string", short: "l", multiple: true },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 2 || !values.output) {
    throw new Error(USAGE);
  }
  const here = path.dirname(fs.realpathSync(process.argv[1]));
  const command = process.env.ORIGAMI ?? path.join(here, "../../build/origami");
  const origami = (words, stdout) => {
    const stdio = ["inherit", stdout, "inherit"];
    const done = spawnSync(command, [...words, "--chain"], { stdio });
    if (done.error) {
      throw done.error;
    }
    return done.status === 0 ? done.stdout : process.exit(done.status ?? 2);
  };

  const [source, inputs] = positionals;
  const file = (name) => path.join(values.output, name);
  const r1cs = file(`${path.parse(fs.realpathSync(source)).name}.r1cs`);
  const libraries = [...(values.library ?? []), path.join(here, "node_modules")].filter(fs.existsSync);
  fs.mkdirSync(values.output, { recursive: true });
  const compiling = [source, "--build", values.output, ...libraries.flatMap((l) => ["-l", l])];
  const { parts } = JSON.parse(origami(["info", ...compiling, "--json", "-q"], "pipe"));
  const start = values.start ?? Array(parts[0].chain_values.state).fill(0).join();
  origami(["prove", r1cs, "--inputs", inputs, `--start=${start}`, "-o", file("proof")], "inherit");
  const { steps, chain } = JSON.parse(origami(["verify", r1cs, file("proof"), "--json"], "pipe"));
  fs.writeFileSync(file("expected.json"), JSON.stringify({ steps, chain }));
  origami(["verify", r1cs, file("proof"), "--expect", file("expected.json")], "inherit");
}

main().catch((error) => {
  console.error(`prove.js: ${error.message}`);
  process.exitCode = 2;
});
