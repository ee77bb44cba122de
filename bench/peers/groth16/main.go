// Makes a Groth16 proof with gnark for each witness of a circom circuit.
//
//	groth16 CIRCUIT.r1cs COMMAND...
//
// After the setup, it starts the command, which prints .wtns files end to end. It reports the seconds
// from then until the last proof, and verifies the proofs afterwards.
package main

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"log"
	"os"
	"os/exec"
	"strconv"
	"time"

	"github.com/consensys/gnark-crypto/ecc"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/consensys/gnark/backend/groth16"
	"github.com/consensys/gnark/backend/witness"
	"github.com/consensys/gnark/constraint"
	cs "github.com/consensys/gnark/constraint/bn254"
	"github.com/consensys/gnark/logger"
)

const wtnsHeaderBytes = 76

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A cursor takes little-endian values off the front of its bytes.
type cursor []byte

func (c *cursor) take(size int) cursor {
	taken := (*c)[:size]
	*c = (*c)[size:]
	return taken
}

func (c *cursor) u32() int {
	return int(binary.LittleEndian.Uint32(c.take(4)))
}

func (c *cursor) scalar() fr.Element {
	value, err := fr.LittleEndian.Element((*[fr.Bytes]byte)(c.take(fr.Bytes)))
	check(err)
	return value
}

func readSections(path string) map[int]cursor {
	contents, err := os.ReadFile(path)
	check(err)
	file := cursor(contents[8:])
	sections := map[int]cursor{}
	for left := file.u32(); left > 0; left-- {
		kind := file.u32()
		sections[kind] = file.take(int(binary.LittleEndian.Uint64(file.take(8))))
	}
	return sections
}

// Every wire is an input, in circom's order, so gnark's solver has only to check the constraints.
func readCircuit(path string) *cs.R1CS {
	sections := readSections(path)
	header, terms := sections[1], sections[2]
	header.take(header.u32())
	wires := header.u32()
	public := 1 + header.u32() + header.u32()
	header.take(12)
	constraints := header.u32()

	system := cs.NewR1CS(constraints)
	for wire := range wires {
		if wire < public {
			system.AddPublicVariable(strconv.Itoa(wire))
		} else {
			system.AddSecretVariable(strconv.Itoa(wire))
		}
	}
	blueprint := system.AddBlueprint(&constraint.BlueprintGenericR1C{})
	for range constraints {
		var sides [3]constraint.LinearExpression
		for side := range sides {
			for range terms.u32() {
				wire, coefficient := terms.u32(), terms.scalar()
				sides[side] = append(sides[side], system.MakeTerm(system.FromInterface(coefficient), wire))
			}
		}
		system.AddR1C(constraint.R1C{L: sides[0], R: sides[1], O: sides[2]}, blueprint)
	}
	return system
}

// Reads a step ahead, so that the calculator works while gnark proves.
func readWitnesses(from io.Reader, system *cs.R1CS, to chan<- witness.Witness) {
	public, secret := system.GetNbPublicVariables()-1, system.GetNbSecretVariables()
	file := make([]byte, wtnsHeaderBytes+(1+public+secret)*fr.Bytes)
	for {
		if _, err := io.ReadFull(from, file); err == io.EOF {
			close(to)
			return
		} else {
			check(err)
		}
		wires := cursor(file[wtnsHeaderBytes+fr.Bytes:])
		values := make(chan any, public+secret)
		for len(wires) > 0 {
			values <- wires.scalar()
		}
		close(values)
		step, err := witness.New(ecc.BN254.ScalarField())
		check(err)
		check(step.Fill(public, secret, values))
		to <- step
	}
}

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: groth16 CIRCUIT.r1cs COMMAND...")
	}
	logger.Disable()
	system := readCircuit(os.Args[1])
	provingKey, verifyingKey, err := groth16.Setup(system)
	check(err)

	start := time.Now()
	calculator := exec.Command(os.Args[2], os.Args[3:]...)
	calculator.Stderr = os.Stderr
	files, err := calculator.StdoutPipe()
	check(err)
	check(calculator.Start())
	steps := make(chan witness.Witness, 1)
	go readWitnesses(files, system, steps)
	var proofs []groth16.Proof
	var statements []witness.Witness
	for step := range steps {
		proof, err := groth16.Prove(system, provingKey, step)
		check(err)
		statement, err := step.Public()
		check(err)
		proofs, statements = append(proofs, proof), append(statements, statement)
	}
	seconds := time.Since(start).Seconds()

	check(calculator.Wait())
	for i, proof := range proofs {
		check(groth16.Verify(proof, verifyingKey, statements[i]))
	}
	check(json.NewEncoder(os.Stdout).Encode(map[string]any{"seconds": seconds, "proofs": len(proofs)}))
}
