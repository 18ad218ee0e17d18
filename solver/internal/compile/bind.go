package compile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
)

// A binder records where the free numbers end up, so that Bind can put new values there.
type binder struct {
	bindings []binding
	// guards hold the conditions that the compiler found true of free terms.
	guards []guard
	// levels lists the fixed policy's levels that are free.
	levels []formula.Term
	// structural says that a free number reached something that only compiling anew can change.
	structural bool
}

type binding struct {
	to   *float64
	term formula.Term
}

type guard struct {
	term      formula.Term
	low, high float64
}

// store writes a term that does not vary to its place in the model, which must not move afterwards.
func (b *binder) store(to *float64, term formula.Term) {
	if *to = term.Value; term.Depends != 0 {
		b.bindings = append(b.bindings, binding{to, term})
	}
}

func (b *binder) storeAll(terms []formula.Term) []float64 {
	values := make([]float64, len(terms))
	for i, term := range terms {
		b.store(&values[i], term)
	}
	return values
}

// fixed returns a term's value for a use that Bind cannot repeat.
func (b *binder) fixed(term formula.Term) float64 {
	b.structural = b.structural || term.Depends != 0
	return term.Value
}

// holds reports whether a term is within bounds, and if so has Bind check that it stays there.
func (b *binder) holds(term formula.Term, low, high float64) bool {
	ok := term.Value >= low && term.Value <= high
	if ok && term.Depends != 0 {
		b.guards = append(b.guards, guard{term, low, high})
	}
	return ok
}

// formulas gathers a vector of terms, with the bounds and the keys of those that vary.
type formulas struct {
	terms   []formula.Term
	varying []formula.Output
}

func (f *formulas) set(slot int, terms []formula.Term, at place, b bounds) {
	for i, term := range terms {
		if f.terms[slot+i] = term; term.Varies() {
			f.varying = append(f.varying, formula.Output{Term: term, Slot: slot + i, Low: b.low, High: b.high, Key: at.String()})
		}
	}
}

// add appends a term, and returns its slot.
func (f *formulas) add(term formula.Term, at place, b bounds) int {
	f.terms = append(f.terms, term)
	f.set(len(f.terms)-1, f.terms[len(f.terms)-1:], at, b)
	return len(f.terms) - 1
}

func (c *compiler) program(f *formulas) model.Formulas {
	values := make([]float64, len(f.terms))
	for i, term := range f.terms {
		if !term.Varies() {
			c.store(&values[i], term)
		}
	}
	return model.Formulas{Values: values, Program: c.scope.Tape.Program(f.varying)}
}

// WithFree compiles a scenario so that [Program.Bind] can change some variables: anything that
// [spec.Scenario.Set] can set. A parameter that differs between groups keeps its pattern, and is scaled so
// that its plain mean has the value given. The program starts at the scenario's own values.
func WithFree(s spec.Scenario, variables []string) (*Program, error) {
	s = s.Clone()
	free, values := slices.Clone(variables), make([]float64, len(variables))
	unit, isParameter := bySum, func(name string) bool {
		return slices.ContainsFunc(s.Parameters, func(p spec.Parameter) bool { return p.Name == name })
	}
	for k, name := range variables {
		v, err := s.Variable(name)
		if err != nil {
			return nil, err
		}
		if values[k] = v.Value; isParameter(name) {
			continue
		}
		// Any other variable is set to a new parameter.
		for free[k] = fmt.Sprintf("free_%d", k+1); isParameter(free[k]); {
			free[k] += "_"
		}
		s.Parameters = append(s.Parameters, spec.Parameter{Name: free[k], Value: spec.Number(fmt.Sprint(v.Value))})
		if err := s.Set(name, spec.Number(free[k])); err != nil {
			return nil, err
		}
		if strings.HasSuffix(v.Name, ".initial") {
			// Set has written every state as a share.
			unit = asShares
		}
	}
	p, err := compile(s, free, values, unit)
	if err == nil && unit == bySum && p.startsWithPeople() {
		// A draw of half a first case must not become half the population.
		p.unit = asPeople
	}
	return p, err
}

// Bind gives the free variables new values. Mostly that changes the model in place and allocates nothing;
// where a variable shapes the model itself, as a group's size does, Model is replaced. After an error, which
// is a [*spec.InputError], the model must not be solved until a Bind has succeeded.
func (p *Program) Bind(values []float64) error {
	tape := &p.scope.Tape
	tape.SetFree(values)
	broken := func(g guard) bool { return !(tape.Value(g.term) >= g.low && tape.Value(g.term) <= g.high) }
	if p.structural || slices.ContainsFunc(p.guards, broken) {
		// The compiler has the words for a fault, or another reading of the numbers.
		fresh, err := compile(p.scenario, p.free, values, p.unit)
		if err == nil {
			*p = *fresh
		}
		return err
	}
	for _, b := range p.bindings {
		*b.to = tape.Value(b.term)
	}
	if problems := p.derive(); problems != nil {
		return &spec.InputError{Problems: problems}
	}
	return nil
}

// Bounds returns the range that a free variable must keep where it is used as it stands, as for a share.
func (p *Program) Bounds(variable int) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	free := p.scope.Tape.Free(variable, 0)
	for _, g := range p.guards {
		if g.term.Same(free) {
			low, high = max(low, g.low), min(high, g.high)
		}
	}
	return low, high
}

// IsLevel reports whether a free variable is one of the fixed policy's levels.
func (p *Program) IsLevel(variable int) bool {
	return slices.ContainsFunc(p.levels, p.scope.Tape.Free(variable, 0).Same)
}

// Day reads a day or a date as the scenario's own are read.
func (p *Program) Day(n spec.Number) (float64, error) {
	if err := p.scope.CheckDay(string(n)); err != nil {
		return 0, err
	}
	days, err := p.scenario.Evaluate(n)
	if err != nil {
		return 0, err
	}
	return days[0], nil
}
