package formula

import "math"

// An Interval holds every value from Low to High.
type Interval struct{ Low, High float64 }

// Between returns the interval that two values span.
func Between(a, b float64) Interval { return Interval{min(a, b), max(a, b)} }

// Times is the product of two intervals.
func (a Interval) Times(b Interval) Interval {
	if a.Low >= 0 && b.Low >= 0 {
		return Interval{a.Low * b.Low, a.High * b.High}
	}
	return Between(a.Low*b.Low, a.Low*b.High).join(Between(a.High*b.Low, a.High*b.High))
}

func (a Interval) join(b Interval) Interval { return Interval{min(a.Low, b.Low), max(a.High, b.High)} }

func (a Interval) holds(x float64) bool { return a.Low <= x && x <= a.High }

var unbounded = Interval{math.Inf(-1), math.Inf(1)}

// enclose is apply in interval arithmetic (Moore, 1966). Where the operation may have no value, some end of the
// result is not finite.
func (op Op) enclose(a, b Interval) Interval {
	switch op {
	case Multiply:
		return a.Times(b)
	case Divide:
		if b.holds(0) {
			return unbounded
		}
		return a.Times(Interval{1 / b.High, 1 / b.Low})
	case Subtract, Fraction:
		// These rise in a and fall in b.
		return Interval{op.apply(a.Low, b.High), op.apply(a.High, b.Low)}
	case Power:
		return enclosePower(a, b)
	case Abs:
		ends := Between(math.Abs(a.Low), math.Abs(a.High))
		if a.holds(0) {
			ends.Low = 0
		}
		return ends
	case Sin:
		return encloseWave(op, a, math.Pi/2)
	case Cos:
		return encloseWave(op, a, 0)
	}
	// The rest rise in both.
	return Interval{op.apply(a.Low, b.Low), op.apply(a.High, b.High)}
}

// enclosePower takes the extremes from the corners, and from a base of 0 if that lies between them.
func enclosePower(a, b Interval) Interval {
	corners := Between(math.Pow(a.Low, b.Low), math.Pow(a.High, b.Low))
	if b.Low != b.High {
		if a.Low < 0 {
			return unbounded
		}
		return corners.join(Between(math.Pow(a.Low, b.High), math.Pow(a.High, b.High)))
	}
	switch {
	case a.Low >= 0 || a.High < 0 || b.Low == 0:
		return corners
	case b.Low < 0:
		return unbounded
	}
	return corners.join(Interval{})
}

// encloseWave bounds a sine or a cosine, which has one of its crests at the given angle.
func encloseWave(op Op, a Interval, crest float64) Interval {
	passes := func(angle float64) bool {
		return angle+2*math.Pi*math.Ceil((a.Low-angle)/(2*math.Pi)) <= a.High
	}
	ends := Between(op.apply(a.Low, 0), op.apply(a.High, 0))
	if passes(crest) {
		ends.High = 1
	}
	if passes(crest + math.Pi) {
		ends.Low = -1
	}
	return ends
}

// An IntervalMachine bounds a program's outputs over a box of inputs and shares. Each goroutine needs its own.
type IntervalMachine struct {
	*Program
	value []Interval
}

// NewIntervalMachine returns a machine that is ready to run.
func (p *Program) NewIntervalMachine() IntervalMachine {
	m := IntervalMachine{Program: p}
	if len(p.Outputs) > 0 {
		m.value = make([]Interval, len(p.tape.values))
		for node, x := range p.tape.values {
			m.value[node] = Interval{x, x}
		}
	}
	return m
}

// A Corner holds the inputs and the shares at one end of a box, and takes the outputs' bounds on that side.
type Corner struct{ Outputs, Inputs, Share []float64 }

// Run bounds what [Machine.Run] gives anywhere in a box. The inputs of the two corners may be in either order. It
// reports whether it is sure that [Machine.Fault] finds nothing there.
func (m *IntervalMachine) Run(low, high Corner, levers int) (sound bool) {
	value, sound := m.value, true
	for i := range m.steps {
		s, x := &m.steps[i], Interval{}
		switch s.op {
		case opClock:
			x = Between(low.Inputs[s.a], high.Inputs[s.a])
		case opLever:
			at := len(low.Inputs) - levers + int(s.a)
			x = Between(low.Inputs[at], high.Inputs[at])
		case opShares:
			for cell := s.a; cell < s.b; cell++ {
				x.Low, x.High = x.Low+low.Share[cell], x.High+high.Share[cell]
			}
		default:
			x = s.op.enclose(value[s.a], value[s.b])
		}
		if !(x.High-x.Low <= math.MaxFloat64) {
			x, sound = unbounded, false
		}
		value[s.node] = x
	}
	finite := sound
	for i := range m.Outputs {
		o := &m.Outputs[i]
		x := value[o.node]
		if !finite || x.Low < o.Low {
			x = x.join(Between(max(o.Low, 0), x.High))
		}
		sound = sound && value[o.node].Low >= o.Low && x.High <= o.High
		low.Outputs[o.Slot], high.Outputs[o.Slot] = min(max(x.Low, o.Low), o.High), min(x.High, o.High)
	}
	return sound
}
