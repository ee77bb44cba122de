// Runs calls on contracts, in @ethereumjs/evm or on anvil. It needs the example's chain.js beside it.
//
// Standard input has a list of {source, contract, evm, calls: [{data, fault}]}. For each, the output
// has {bytes, outcomes: [{verdict, gas, factor}]}. A verdict is the number returned, or the error's name.
// `factor` is that of the last ecMul. A fault is [address, kind], and replaces that precompile.
import fs from "node:fs";
import { createEVM, EVMError } from "@ethereumjs/evm";
import { bytesToHex, createAddressFromString, hexToBytes } from "@ethereumjs/util";
import { Interface, toBeHex } from "ethers";
import { compile, deploy, withNode } from "./chain.js";

const GAS_LIMIT = 5_000_000n;
const ANSWER_BYTES = { 6: 64, 7: 64, 8: 32 };

const errorName = (abi, data) => (data?.length >= 10 && new Interface(abi).parseError(data)?.name) || "revert";

// "reverts" gives bytes of the right length that would pass, and "silent" is an address without code.
function faulty([address, kind]) {
  const answer = new Uint8Array(kind === "silent" ? 0 : ANSWER_BYTES[address]);
  if (address === 8 && kind === "reverts") {
    answer[31] = 1;
  }
  const exceptionError = kind === "reverts" ? new EVMError(EVMError.errorMessages.REVERT) : undefined;
  return {
    address: createAddressFromString(toBeHex(address, 20)),
    function: () => ({ executionGasUsed: 0n, returnValue: answer, exceptionError }),
  };
}

async function inEthereumJs(compiled, calls) {
  const outcomes = [];
  for (const { data, fault } of calls) {
    const evm = await createEVM({ customPrecompiles: fault ? [faulty(fault)] : [] });
    let factor;
    evm.events.on("beforeMessage", (message) => {
      factor = BigInt(message.to.toString()) === 7n ? bytesToHex(message.data.subarray(64)) : factor;
    });
    const code = hexToBytes(`0x${compiled.evm.deployedBytecode.object}`);
    const done = await evm.runCode({ code, data: hexToBytes(data), gasLimit: GAS_LIMIT });
    const answer = bytesToHex(done.returnValue);
    outcomes.push({ verdict: done.exceptionError ? errorName(compiled.abi, answer) : `${BigInt(answer)}`, factor });
  }
  return outcomes;
}

function onAnvil(compiled, calls) {
  return withNode(async (signer) => {
    const { target } = await deploy(signer, compiled);
    const outcomes = [];
    for (const { data } of calls) {
      const call = { to: target, data, gasLimit: GAS_LIMIT };
      const outcome = await signer.call(call).then(
        async (answer) => {
          const receipt = await (await signer.sendTransaction(call)).wait();
          return { verdict: `${BigInt(answer)}`, gas: Number(receipt.gasUsed) };
        },
        (error) => (error.code === "CALL_EXCEPTION" ? { verdict: errorName(compiled.abi, error.data) } : Promise.reject(error)),
      );
      outcomes.push(outcome);
    }
    return outcomes;
  });
}

const results = [];
for (const { source, contract, evm, calls } of JSON.parse(fs.readFileSync(0, "utf8"))) {
  const compiled = compile({ "Verifier.sol": source })[contract];
  const outcomes = await (evm === "anvil" ? onAnvil : inEthereumJs)(compiled, calls);
  results.push({ bytes: compiled.evm.deployedBytecode.object.length / 2, outcomes });
}
console.log(JSON.stringify(results));
