package formula

import (
	"math"
	"slices"
)

// An Output is a term that a program writes to one slot of a vector.
type Output struct {
	Term
	Slot int
	// Low and High bound the values that make sense, and Key names the formula's place for a message.
	Low, High float64
	Key       string
}

// A Program computes some outputs of a tape. It is read-only, so goroutines may share it.
type Program struct {
	Outputs []Output
	// Depends joins those of the outputs.
	Depends Dependence
	// Kinked says that some output has a min, a max, an abs or a fraction.
	Kinked bool

	tape *Tape
	// The steps from firstOfShares on depend on the shares. Those before are run only when time or a
	// lever has moved.
	steps         []step
	firstOfShares int
}

type step struct {
	instruction
	node    int32
	depends Dependence
}

// Program gathers the operations that some outputs need. Every output must depend on something.
func (t *Tape) Program(outputs []Output) *Program {
	p := &Program{Outputs: outputs, tape: t}
	if len(outputs) == 0 {
		return p
	}
	needed := make([]bool, len(t.code))
	for _, o := range outputs {
		needed[o.node], p.Depends = true, p.Depends|o.Depends
	}
	for node, in := range slices.Backward(t.code) {
		if needed[node] && in.op >= Add {
			needed[in.a], needed[in.b] = true, true
		}
	}
	for _, ofShares := range []bool{false, true} {
		p.firstOfShares = len(p.steps)
		for node, depends := range t.depends {
			if needed[node] && depends&^OnFree != 0 && (depends&OnShares != 0) == ofShares {
				p.steps = append(p.steps, step{t.code[node], int32(node), depends})
				p.Kinked = p.Kinked || t.code[node].op.kinked()
			}
		}
	}
	return p
}

// A Machine runs a program. Each goroutine needs its own.
type Machine struct {
	*Program
	value, bar []float64
	// inputs are those of the last run, if it is still valid.
	inputs []float64
}

// NewMachine returns a machine that is ready to run.
func (p *Program) NewMachine() Machine {
	m := Machine{Program: p}
	if len(p.Outputs) > 0 {
		m.value, m.bar = slices.Clone(p.tape.values), make([]float64, len(p.tape.values))
	}
	return m
}

// Reload takes up the free numbers that the tape now holds.
func (m *Machine) Reload() {
	copy(m.value, m.tape.values)
	m.inputs = m.inputs[:0]
}

// Run writes the outputs to dst. The inputs are the clock's values, and then so many levers. An output
// beyond its bounds is brought within them, so that a solver's wild trial does no harm; see Fault. It
// reports false if nothing that the outputs depend on has moved.
func (m *Machine) Run(dst, inputs []float64, levers int, share []float64) bool {
	steps := m.steps
	if slices.Equal(m.inputs, inputs) {
		if steps = steps[m.firstOfShares:]; len(steps) == 0 {
			return false
		}
	} else {
		m.inputs = append(m.inputs[:0], inputs...)
	}
	value := m.value
	for i := range steps {
		switch s := &steps[i]; s.op {
		case Multiply:
			value[s.node] = value[s.a] * value[s.b]
		case opClock:
			value[s.node] = inputs[s.a]
		case opLever:
			value[s.node] = inputs[len(inputs)-levers+int(s.a)]
		case opShares:
			total := 0.0
			for _, p := range share[s.a:s.b] {
				total += p
			}
			// Rounding can leave a share just below 0, where a root or a power has no value.
			value[s.node] = max(total, 0)
		default:
			value[s.node] = s.op.apply(value[s.a], value[s.b])
		}
	}
	for i := range m.Outputs {
		o := &m.Outputs[i]
		x := value[o.node]
		if !(x >= o.Low) {
			x = max(o.Low, 0)
		} else if x > o.High {
			x = o.High
		}
		dst[o.Slot] = x
	}
	return true
}

// Fault returns the first output of the last run that was beyond its bounds or not a number, if any,
// with its value. Only outputs that depend on nothing but among are looked at.
func (m *Machine) Fault(among Dependence) (*Output, float64) {
	// Interpolation and rounding move a formula that touches a bound by about this much.
	const slack = 1e-9
	for i := range m.Outputs {
		o := &m.Outputs[i]
		if x := m.value[o.node]; o.Depends&^among == 0 && !(x >= o.Low-slack && x <= o.High) {
			return o, x
		}
	}
	return nil, 0
}

// Branches is a hash of the side of each kink on which the last run was.
func (m *Machine) Branches() (hash uint64) {
	for i := range m.steps {
		if s := &m.steps[i]; s.op.kinked() {
			hash = 31*hash + s.op.branch(m.value[s.a], m.value[s.b])
		}
	}
	return hash
}

// VJP is the vector–Jacobian product of the last run: it adds to leverBar and shareBar the gradient of
// Σ outputBar[slot]·output.
func (m *Machine) VJP(leverBar, shareBar, outputBar []float64) {
	const moved = OnLever | OnShares
	value, bar := m.value, m.bar
	for i := range m.Outputs {
		o := &m.Outputs[i]
		if x := value[o.node]; o.Depends&moved != 0 && x >= o.Low && x <= o.High {
			bar[o.node] += outputBar[o.Slot]
		}
	}
	for i := len(m.steps) - 1; i >= 0; i-- {
		s := &m.steps[i]
		weight := bar[s.node]
		if bar[s.node] = 0; weight == 0 || s.depends&moved == 0 {
			continue
		}
		switch s.op {
		case opLever:
			leverBar[s.a] += weight
		case opShares:
			for cell := s.a; cell < s.b; cell++ {
				shareBar[cell] += weight
			}
		default:
			inA, inB := s.op.slopes(value[s.a], value[s.b], value[s.node])
			bar[s.a] += weight * tame(inA)
			bar[s.b] += weight * tame(inB)
		}
	}
}

// tame keeps the endless slope of a root at 0 from turning a gradient into NaN.
func tame(slope float64) float64 {
	const steepest = 1e12
	if math.Abs(slope) <= math.MaxFloat64 {
		return slope
	}
	if math.IsNaN(slope) {
		return 0
	}
	return math.Copysign(steepest, slope)
}
