// Compiling Solidity, and a local Ethereum node to run it on.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { ContractFactory, JsonRpcProvider } from "ethers";
import solc from "solc";

// `sources` has each file's text by its name. Gives the contracts by theirs, and throws on a warning.
export function compile(sources) {
  const input = {
    language: "Solidity",
    sources: Object.fromEntries(Object.entries(sources).map(([name, content]) => [name, { content }])),
    settings: {
      optimizer: { enabled: true },
      outputSelection: { "*": { "*": ["abi", "evm.bytecode.object", "evm.deployedBytecode.object"] } },
    },
  };
  const { errors, contracts } = JSON.parse(solc.compile(JSON.stringify(input)));
  if (errors) {
    throw new Error(errors.map((error) => error.formattedMessage).join("\n"));
  }
  return Object.assign({}, ...Object.values(contracts));
}

// Starts anvil on a free port of 127.0.0.1, hands `use` a signer with funds, and stops it again.
export async function withNode(use) {
  const program = fileURLToPath(new URL("node_modules/@foundry-rs/anvil/bin.mjs", import.meta.url));
  const node = spawn(process.execPath, [program, "--host", "127.0.0.1", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let provider;
  try {
    const port = await new Promise((resolve, reject) => {
      createInterface(node.stdout).on("line", (line) => {
        const found = /^Listening on 127\.0\.0\.1:(\d+)/.exec(line);
        if (found) {
          resolve(found[1]);
        }
      });
      node.on("error", reject).on("exit", () => reject(new Error("anvil has ended")));
    });
    provider = new JsonRpcProvider(`http://127.0.0.1:${port}`, undefined, { pollingInterval: 100, cacheTimeout: -1 });
    return await use(await provider.getSigner());
  } finally {
    provider?.destroy();
    node.kill();
  }
}

export async function deploy(signer, compiled, ...values) {
  const contract = await new ContractFactory(compiled.abi, compiled.evm.bytecode.object, signer).deploy(...values);
  return contract.waitForDeployment();
}
