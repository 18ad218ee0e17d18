package formula

import "math"

// A Dependence says what a term's value can change with.
type Dependence uint8

// The things that a term can depend on.
const (
	// OnFree marks a number that changes from solve to solve, as in a fit, but not during one.
	OnFree Dependence = 1 << iota
	OnClock
	OnLever
	OnShares
)

// A Term is a number, and the place on a tape that computes it unless it is a constant.
type Term struct {
	// Value is that of day 0, with parameters at their plain values and nobody in any state.
	Value   float64
	Depends Dependence
	node    int32
}

// Constant returns a term that depends on nothing.
func Constant(x float64) Term { return Term{Value: x} }

// Varies reports whether the term can change in the course of an epidemic.
func (t Term) Varies() bool { return t.Depends&^OnFree != 0 }

// Same reports whether two terms are always equal.
func (t Term) Same(other Term) bool {
	if t.Depends == 0 {
		return t == other
	}
	return t.Depends == other.Depends && t.node == other.node
}

// An Op is an operation on one or two terms.
type Op uint8

// The operations. Those from Exp on take one term.
const (
	opConstant Op = iota
	opFree
	opClock
	opLever
	opShares
	Add
	Subtract
	Multiply
	Divide
	Power
	Min
	Max
	// Fraction is a/b kept within 0 and 1, and is 1 or 0 where b is 0: the part of a demand b that a
	// supply a meets.
	Fraction
	Exp
	Log
	Sqrt
	Abs
	Sin
	Cos
)

// apply and slopes define every operation.
func (op Op) apply(a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Subtract:
		return a - b
	case Multiply:
		return a * b
	case Divide:
		return a / b
	case Power:
		return math.Pow(a, b)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Fraction:
		if a <= 0 {
			return 0
		}
		return a / max(a, b)
	case Exp:
		return math.Exp(a)
	case Log:
		return math.Log(a)
	case Sqrt:
		return math.Sqrt(a)
	case Abs:
		return math.Abs(a)
	case Sin:
		return math.Sin(a)
	}
	return math.Cos(a)
}

// slopes returns the derivatives in a and in b, given the result. At a kink it takes one side's.
func (op Op) slopes(a, b, result float64) (inA, inB float64) {
	switch op {
	case Add:
		return 1, 1
	case Subtract:
		return 1, -1
	case Multiply:
		return b, a
	case Divide:
		return 1 / b, -result / b
	case Power:
		if a > 0 {
			return b * result / a, result * math.Log(a)
		}
		return b * math.Pow(a, b-1), 0
	case Min, Max:
		if result == a {
			return 1, 0
		}
		return 0, 1
	case Fraction:
		if a < 0 || a >= b {
			return 0, 0
		}
		return 1 / b, -result / b
	case Exp:
		return result, 0
	case Log:
		return 1 / a, 0
	case Sqrt:
		return 0.5 / result, 0
	case Abs:
		return math.Copysign(1, a), 0
	case Sin:
		return math.Cos(a), 0
	}
	return -math.Sin(a), 0
}

func (op Op) kinked() bool { return op == Min || op == Max || op == Fraction || op == Abs }

// branch numbers the smooth pieces of a kinked operation.
func (op Op) branch(a, b float64) uint64 {
	switch {
	case (op == Abs || op == Fraction) && a <= 0:
		return 0
	case op != Abs && a < b:
		return 1
	}
	return 2
}

// An instruction applies op to the nodes a and b. For an input, a is its index; for opShares, the cells
// are those from a up to b.
type instruction struct {
	op   Op
	a, b int32
}

// A Tape records how terms follow from the inputs. Constants are folded, and nothing is recorded twice.
type Tape struct {
	code    []instruction
	values  []float64
	depends []Dependence
	known   map[instruction]int32
	// constants is keyed by a value's bits.
	constants map[uint64]int32
}

// Len is the number of operations recorded.
func (t *Tape) Len() int { return len(t.code) }

func (t *Tape) record(in instruction, value float64, depends Dependence) Term {
	node, ok := t.known[in]
	if !ok {
		if t.known == nil {
			t.known, t.constants = map[instruction]int32{}, map[uint64]int32{}
		}
		node = t.push(in, value, depends)
		t.known[in] = node
	}
	return Term{Value: value, Depends: depends, node: node}
}

func (t *Tape) push(in instruction, value float64, depends Dependence) int32 {
	t.code, t.values, t.depends = append(t.code, in), append(t.values, value), append(t.depends, depends)
	return int32(len(t.code) - 1)
}

func (t *Tape) nodeOf(x Term) int32 {
	if x.Depends != 0 {
		return x.node
	}
	node, ok := t.constants[math.Float64bits(x.Value)]
	if !ok {
		node = t.push(instruction{op: opConstant}, x.Value, 0)
		t.constants[math.Float64bits(x.Value)] = node
	}
	return node
}

// Free returns the index-th number that [Tape.SetFree] sets.
func (t *Tape) Free(index int, value float64) Term {
	return t.record(instruction{op: opFree, a: int32(index)}, value, OnFree)
}

// Clock returns the index-th input that depends on time alone.
func (t *Tape) Clock(index int, value float64) Term {
	return t.record(instruction{op: opClock, a: int32(index)}, value, OnClock)
}

// Lever returns the index-th lever.
func (t *Tape) Lever(index int, value float64) Term {
	return t.record(instruction{op: opLever, a: int32(index)}, value, OnLever)
}

// Shares returns the total share of the cells from one up to another.
func (t *Tape) Shares(from, to int) Term {
	return t.record(instruction{op: opShares, a: int32(from), b: int32(to)}, 0, OnShares)
}

// Apply returns op(a, b). An operation on one term ignores b.
func (t *Tape) Apply(op Op, a, b Term) Term {
	if op >= Exp {
		b = a
	}
	value, depends := op.apply(a.Value, b.Value), a.Depends|b.Depends
	switch {
	case depends == 0:
		return Constant(value)
	case b == Constant(1) && (op == Multiply || op == Divide), b == Constant(0) && (op == Add || op == Subtract):
		return a
	case a == Constant(1) && op == Multiply, a == Constant(0) && op == Add:
		return b
	}
	return t.record(instruction{op: op, a: t.nodeOf(a), b: t.nodeOf(b)}, value, depends)
}

// SetFree gives the free numbers new values, and works out again all that depends on them alone.
func (t *Tape) SetFree(values []float64) {
	for node, in := range t.code {
		switch {
		case in.op == opFree:
			t.values[node] = values[in.a]
		case t.depends[node] == OnFree:
			t.values[node] = in.op.apply(t.values[in.a], t.values[in.b])
		}
	}
}

// Value is a term's value since the last SetFree. The term must not vary.
func (t *Tape) Value(x Term) float64 {
	if x.Depends == 0 {
		return x.Value
	}
	return t.values[x.node]
}
