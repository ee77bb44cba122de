// Times gnark-crypto's MSM, and makes the inputs that every MSM is timed on.
//
//	gnark generate COUNT POINTS SCALARS
//	gnark msm COUNT POINTS SCALARS
//
// The second answers requests "tasks-N REPEATS", as harness/worker.py describes.
package main

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"strconv"
	"time"
	"unsafe"

	"github.com/consensys/gnark-crypto/ecc"
	"github.com/consensys/gnark-crypto/ecc/bn254"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// The files hold values as they lie in memory: little-endian limbs in Montgomery form.
func bytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), len(values)*binary.Size(values[0]))
}

func load[T any](path string, count int) []T {
	contents, err := os.ReadFile(path)
	check(err)
	values := make([]T, count)
	if copy(bytesOf(values), contents) < len(bytesOf(values)) {
		log.Fatalf("%s holds fewer than %d values", path, count)
	}
	return values
}

func randomScalars(count int) []fr.Element {
	scalars := make(fr.Vector, count)
	check(scalars.SetRandom())
	return scalars
}

func generate(count int, pointsPath, scalarsPath string) {
	_, _, generator, _ := bn254.Generators()
	points := bn254.BatchScalarMultiplicationG1(&generator, randomScalars(count))
	check(os.WriteFile(pointsPath, bytesOf(points), 0o644))
	check(os.WriteFile(scalarsPath, bytesOf(randomScalars(count)), 0o644))
}

func serve(points []bn254.G1Affine, scalars []fr.Element) {
	answers := json.NewEncoder(os.Stdout)
	check(answers.Encode(map[string]any{}))
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		var tasks, repeats int
		_, err := fmt.Sscanf(requests.Text(), "tasks-%d %d", &tasks, &repeats)
		check(err)

		var sum bn254.G1Jac
		times := make([]float64, repeats)
		for i := range times {
			start := time.Now()
			_, err = sum.MultiExp(points, scalars, ecc.MultiExpConfig{NbTasks: tasks})
			times[i] = time.Since(start).Seconds()
			check(err)
		}
		affine := make([]bn254.G1Affine, 1)
		affine[0].FromJacobian(&sum)
		check(answers.Encode(map[string]any{"times": times, "sum": fmt.Sprintf("%x", bytesOf(affine))}))
	}
}

func main() {
	if len(os.Args) != 5 {
		log.Fatal("usage: gnark generate|msm COUNT POINTS SCALARS")
	}
	count, err := strconv.Atoi(os.Args[2])
	check(err)
	switch os.Args[1] {
	case "generate":
		generate(count, os.Args[3], os.Args[4])
	case "msm":
		serve(load[bn254.G1Affine](os.Args[3], count), load[fr.Element](os.Args[4], count))
	default:
		log.Fatalf("unknown command %q", os.Args[1])
	}
}
