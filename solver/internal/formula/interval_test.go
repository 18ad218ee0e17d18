package formula

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomTerm(random *rand.Rand, tape *Tape, depth int) Term {
	if depth > 0 {
		op := Add + Op(random.IntN(int(Cos-Add)+1))
		return tape.Apply(op, randomTerm(random, tape, random.IntN(depth)), randomTerm(random, tape, random.IntN(depth)))
	}
	return []Term{
		tape.Clock(0, 0), tape.Lever(0, 0), tape.Shares(0, 1), tape.Shares(0, 2), Constant(float64(random.IntN(7) - 3)), Constant(random.NormFloat64()),
	}[random.IntN(6)]
}

func TestIntervalsHoldEveryValueAndMissNoFault(t *testing.T) {
	random, sound, narrow := rand.New(rand.NewPCG(1, 2)), 0, 0
	const trials = 4000
	for trial := range trials {
		var tape Tape
		term := randomTerm(random, &tape, 4)
		if !term.Varies() {
			continue
		}
		program := tape.Program([]Output{{Term: term, Low: -50 * float64(trial%2), High: 50}})
		width := math.Pow(10, 1-3*random.Float64())
		low := Corner{make([]float64, 1), []float64{3 * random.NormFloat64(), random.NormFloat64()}, []float64{0, random.Float64()}}
		high := Corner{make([]float64, 1), []float64{low.Inputs[0] + width, low.Inputs[1]}, []float64{width, low.Share[1] + width}}
		intervals, points, value := program.NewIntervalMachine(), program.NewMachine(), make([]float64, 1)
		sure := intervals.Run(low, high, 1)
		for range 30 {
			// The ends of the box come up as often as its inside.
			within := func(a, b float64) float64 { return a + (b-a)*min(max(3*random.Float64()-1, 0), 1) }
			share := []float64{within(low.Share[0], high.Share[0]), within(low.Share[1], high.Share[1])}
			points.Run(value, []float64{within(low.Inputs[0], high.Inputs[0]), low.Inputs[1]}, 1, share)
			if fault, _ := points.Fault(^Dependence(0)); sure && fault != nil || value[0] < low.Outputs[0]-1e-9 || value[0] > high.Outputs[0]+1e-9 {
				t.Fatalf("trial %d: %v (fault: %v) against %v to %v (sound: %v)", trial, value, fault != nil, low.Outputs, high.Outputs, sure)
			}
		}
		if sure {
			if sound++; high.Outputs[0]-low.Outputs[0] < 10*width {
				narrow++
			}
		}
	}
	if sound < trials/3 || narrow < sound*9/10 {
		t.Errorf("only %d bounds were sound, and %d of them narrow", sound, narrow)
	}
}
